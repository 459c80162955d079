package org.vnstream.producer.files;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.Event;
import org.vnstream.producer.EventSource;
import org.vnstream.producer.files.ReadOptions.AngleUnit;
import org.vnstream.producer.files.ReadOptions.ScatteredRows;
import org.vnstream.producer.files.text.Lines;
import org.vnstream.schemas.FloatColumn;
import org.vnstream.schemas.VnstreamException;

/** A table with a row per particle. */
final class EventTableReader implements EventSource {
    /** Angles that settle the unit. After them, odd ones are only wrapped. */
    private static final int ANGLES_JUDGED = 100;

    /** Bounds on the heap that a gathered row and event take, with room left for the rest of the program. */
    private static final int ROW_BYTES = 80;

    private static final int EVENT_BYTES = 800;

    private final Lines lines;
    private final Table table;
    private final ReadOptions options;
    private final EventRows.Units units;
    private final SeenEvents seen = new SeenEvents();
    private int anglesToJudge;
    private boolean onUnreadRow;
    private @Nullable Iterator<EventRows> gathered;

    private EventTableReader(Lines lines, ReadOptions options) {
        this.lines = lines;
        this.options = options;
        Table found = Table.find(lines, EventTableReader::isSufficient);
        if (found == null) {
            throw lines.fault("no header names the columns event, and phi or px and py");
        }
        table = found;
        TableHeader header = table.header();
        String unit = header.unit(Column.PHI);
        boolean degrees = unit.isEmpty() ? options.angleUnit() == AngleUnit.DEGREES : unit.equals("deg");
        String planeUnit = header.unit(Column.REACTION_PLANE);
        units = new EventRows.Units(
                degrees ? Math.PI / 180 : 1,
                inGev(header, Column.PX),
                inGev(header, Column.PY),
                inGev(header, Column.PZ),
                inGev(header, Column.PT),
                (planeUnit.isEmpty() ? degrees : planeUnit.equals("deg")) ? Math.PI / 180 : 1);
        boolean doubtful = header.has(Column.PHI) && unit.isEmpty() && options.angleUnit() != AngleUnit.RADIANS;
        anglesToJudge = doubtful ? ANGLES_JUDGED : 0;
    }

    /** A table that is shuffled shows it in its head, and is refused before a part of an event has gone out. */
    static EventTableReader open(InputFile file, ReadOptions options) {
        if (options.scatteredRows() == ScatteredRows.REFUSE) {
            new EventTableReader(file.headLines(), options).requireAdjacentRows();
        }
        return new EventTableReader(file.lines(), options);
    }

    static boolean recognises(Lines head) {
        return Table.find(head, EventTableReader::isSufficient) != null;
    }

    private static boolean isSufficient(TableHeader header) {
        return header.has(Column.EVENT) && (header.has(Column.PHI) || (header.has(Column.PX) && header.has(Column.PY)));
    }

    private static double inGev(TableHeader header, Column column) {
        return header.unit(column).equals("mev") ? 1e-3 : 1;
    }

    @Override
    public @Nullable Event next() {
        EventRows rows = options.scatteredRows() == ScatteredRows.GATHER ? nextGathered() : nextAdjacent();
        if (rows == null) {
            return null;
        }
        Event event = rows.toEvent();
        if (anglesToJudge > 0) {
            judgeUnit(FloatColumn.values(event.getPhi()), rows.firstLine());
        }
        return event;
    }

    private @Nullable EventRows nextAdjacent() {
        if (!onUnreadRow && !table.next()) {
            return null;
        }
        table.requireWholeRow();
        EventRows rows = new EventRows(table, lines, units, table.integer(Column.EVENT));
        if (options.scatteredRows() == ScatteredRows.REFUSE && !seen.add(rows.number())) {
            throw scattered(rows.number());
        }
        do {
            rows.add();
            onUnreadRow = table.next();
        } while (onUnreadRow && continues(rows.number()));
        return rows;
    }

    private VnstreamException scattered(long number) {
        return lines.fault("the rows of event " + number + " are not adjacent: it came before. Sort the table"
                + " by event, or give --scattered-rows gather if these rows are one event, or"
                + " --scattered-rows separate if the number was used again");
    }

    /** Fails if rows are scattered. Any other fault is left for the real reading, which delivers what is before it. */
    private void requireAdjacentRows() {
        long previous = 0;
        for (boolean first = true; ; first = false) {
            long number;
            try {
                if (!table.next() || !lines.terminated()) {
                    return;
                }
                table.requireWholeRow();
                number = table.integer(Column.EVENT);
            } catch (VnstreamException e) {
                return;
            }
            if ((first || number != previous) && !seen.add(number)) {
                throw scattered(number);
            }
            previous = number;
        }
    }

    /** Whether the current row is of this event, or was cut so that it may have been. */
    private boolean continues(long number) {
        if (!lines.terminated() && Long.toString(number).startsWith(lines.text())) {
            return true;
        }
        return table.integer(Column.EVENT) == number;
    }

    private @Nullable EventRows nextGathered() {
        if (gathered == null) {
            Map<Long, EventRows> events = new LinkedHashMap<>();
            long heap = Runtime.getRuntime().maxMemory();
            for (long rows = 0; table.next(); rows++) {
                if (rows * ROW_BYTES + (long) events.size() * EVENT_BYTES > heap) {
                    throw lines.fault("the table is too large to gather in a heap of " + (heap >> 20)
                            + " MB: sort it by event instead");
                }
                events.computeIfAbsent(table.integer(Column.EVENT), n -> new EventRows(table, lines, units, n))
                        .add();
            }
            gathered = events.values().iterator();
        }
        return gathered.hasNext() ? gathered.next() : null;
    }

    /** Degrees lie mostly beyond two turns in radians and are spread widely, and radians never pass 7 degrees. */
    private void judgeUnit(float[] angles, long line) {
        int finite = 0;
        int large = 0;
        double low = Double.POSITIVE_INFINITY;
        double high = Double.NEGATIVE_INFINITY;
        for (float angle : angles) {
            if (Float.isFinite(angle) && angle != 0) {
                double written = angle / units.phi();
                finite++;
                large += Math.abs(written) > 4 * Math.PI && Math.abs(written) <= 720 ? 1 : 0;
                low = Math.min(low, written);
                high = Math.max(high, written);
            }
        }
        anglesToJudge -= finite;
        double largest = Math.max(-low, high);
        if (options.angleUnit() == AngleUnit.AUTO
                && large > 1
                && 2 * large > finite
                && largest > 45
                && high - low > 7) {
            throw lines.fault(
                    line,
                    "the angles look like degrees, since they reach " + Math.round(largest)
                            + ". Give --angle-unit degrees, or --angle-unit radians if they are to be wrapped");
        }
        if (options.angleUnit() == AngleUnit.DEGREES && finite >= 12 && largest < 6.3) {
            throw lines.fault(
                    line,
                    "the angles look like radians, though --angle-unit degrees was given. Name the"
                            + " column phi_rad or phi_deg, which holds whatever the option says");
        }
    }
}
