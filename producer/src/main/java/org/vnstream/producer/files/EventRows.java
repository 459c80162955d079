package org.vnstream.producer.files;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.Event;
import org.vnstream.producer.files.text.Kinematics;
import org.vnstream.producer.files.text.Lines;
import org.vnstream.producer.files.text.Particles;

/** The rows of one event of a table. What belongs to the whole event is taken from the first row that has it. */
final class EventRows {
    private static final DateTimeFormatter ISO_TIME = new DateTimeFormatterBuilder()
            .parseCaseInsensitive()
            .append(DateTimeFormatter.ISO_LOCAL_DATE_TIME)
            .parseLenient()
            .optionalStart()
            .appendOffset("+HH", "Z")
            .toFormatter(Locale.ROOT)
            .withZone(ZoneOffset.UTC);

    private static final Pattern CODE = Pattern.compile("\\s*[-+]?\\d+(\\.\\d*([eE][-+]?\\d+)?)?\\s*");
    private static final List<Column> EVENT_VALUES = List.of(
            Column.CENTRALITY, Column.IMPACT_PARAMETER, Column.EVENT_WEIGHT, Column.VERTEX_Z, Column.REACTION_PLANE);

    /** What the cells are multiplied by to give radians and GeV. */
    record Units(double phi, double px, double py, double pz, double pt, double plane) {}

    private final Table table;
    private final Lines lines;
    private final Units units;
    private final Particles particles;
    private final boolean cartesian;
    private final long number;
    private final long firstLine;
    private @Nullable Instant time;
    private @Nullable String trigger;
    private final Map<Column, Double> values = new EnumMap<>(Column.class);
    private int blankRows;

    EventRows(Table table, Lines lines, Units units, long number) {
        this.table = table;
        this.lines = lines;
        this.units = units;
        this.number = number;
        firstLine = lines.number();
        cartesian = table.has(Column.PX) && table.has(Column.PY);
        boolean pt = cartesian || table.has(Column.PT);
        boolean eta = table.has(Column.ETA) || (pt && table.has(Column.PZ));
        particles = new Particles(
                lines,
                new Particles.Columns(
                        table.has(Column.WEIGHT),
                        pt,
                        eta,
                        table.has(Column.CHARGE),
                        table.has(Column.PID),
                        table.has(Column.STATUS)));
    }

    long number() {
        return number;
    }

    long firstLine() {
        return firstLine;
    }

    /** Adds the table's current row. */
    void add() {
        table.requireWholeRow();
        if (time == null && !table.isEmpty(Column.TIME)) {
            time = time();
        }
        if (trigger == null && !table.isEmpty(Column.TRIGGER)) {
            trigger = table.text(Column.TRIGGER).strip();
        }
        for (Column column : EVENT_VALUES) {
            if (table.has(column)) {
                values.computeIfAbsent(column, this::optional);
            }
        }
        double px = cartesian ? units.px * table.number(Column.PX) : 0;
        double py = cartesian ? units.py * table.number(Column.PY) : 0;
        double phi = table.has(Column.PHI) ? units.phi * table.number(Column.PHI) : Kinematics.azimuth(px, py);
        double pt = table.has(Column.PT) ? units.pt * table.number(Column.PT) : Math.sqrt(px * px + py * py);
        double eta = table.has(Column.ETA)
                ? table.number(Column.ETA)
                : table.has(Column.PZ) ? Kinematics.pseudorapidity(pt, units.pz * table.number(Column.PZ)) : 0;
        particles.add(
                phi,
                table.has(Column.WEIGHT) ? table.number(Column.WEIGHT) : 1,
                pt,
                eta,
                table.has(Column.CHARGE) ? table.number(Column.CHARGE) : 0);
        particles.identify(code(Column.PID), code(Column.STATUS));
        if (table.isEmpty(Column.PHI) && table.isEmpty(Column.PX)) {
            if (!lines.terminated()) {
                throw lines.fault("the file is cut off inside a row");
            }
            blankRows++;
        }
    }

    /** Tables also use these names for text, such as "pi+" or "good". That is no code, and no reason to refuse them. */
    private double code(Column column) {
        return !table.isEmpty(column) && CODE.matcher(table.text(column)).matches() ? table.exactNumber(column) : 0;
    }

    private @Nullable Double optional(Column column) {
        double value = table.isEmpty(column) ? Double.NaN : table.exactNumber(column);
        return Double.isNaN(value) ? null : value;
    }

    private Instant time() {
        String text = table.text(Column.TIME);
        if (text.matches("[-+]?[\\d.,]+([eE][-+]?\\d+)?")) {
            double millis = table.exactNumber(Column.TIME);
            if (Math.abs(millis) < 1e15) {
                return Instant.ofEpochMilli((long) Math.floor(millis));
            }
        }
        try {
            String iso = text.replaceFirst("(?<=\\d) (?=\\d)", "T").replaceFirst(" ?UTC$", "Z");
            return Instant.ofEpochMilli(
                    ISO_TIME.parse(iso.replace(',', '.'), Instant::from).toEpochMilli());
        } catch (DateTimeException | ArithmeticException e) {
            throw table.fault(
                    Column.TIME, "which is neither ISO 8601 (2025-11-30T14:05:00Z) nor milliseconds since 1970");
        }
    }

    /** The event. A single row without an azimuth stands for an event without particles. */
    Event toEvent() {
        if (blankRows == 1 && particles.size() == 1) {
            particles.clear();
        }
        Event event = particles.take(number);
        if (time != null) {
            event.setTime(time);
        }
        event.setCentrality(values.get(Column.CENTRALITY));
        event.setImpactParameter(values.get(Column.IMPACT_PARAMETER));
        event.setEventWeight(values.get(Column.EVENT_WEIGHT));
        event.setVertexZ(values.get(Column.VERTEX_Z));
        event.setTrigger(trigger);
        Double plane = values.get(Column.REACTION_PLANE);
        event.setReactionPlane(plane == null ? null : plane * units.plane);
        return event;
    }
}
