package org.vnstream.formats.files;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.Event;
import org.vnstream.formats.columns.Column;
import org.vnstream.formats.columns.Unit;
import org.vnstream.schemas.VnstreamException;

/** Writes events as a CSV table that reads back to the same values. A simulation's truth is not kept. */
public final class EventTableWriter implements AutoCloseable {
    private final Path path;
    private final Writer out;
    private final StringBuilder rows = new StringBuilder();
    private @Nullable Set<Column> columns;

    /** Creates or replaces the file. */
    public EventTableWriter(Path path) {
        this.path = path;
        out = OutputFiles.create(path);
    }

    /** Adds an event, which must have the columns of the first. */
    public void write(Event event) {
        Map<Column, @Nullable List<? extends Number>> perParticle = new EnumMap<>(Column.class);
        perParticle.put(Column.PHI, event.getPhi());
        perParticle.put(Column.PT, event.getPt());
        perParticle.put(Column.ETA, event.getEta());
        perParticle.put(Column.WEIGHT, event.getWeight());
        perParticle.put(Column.CHARGE, event.getCharge());
        perParticle.put(Column.PID, event.getPid());
        perParticle.put(Column.STATUS, event.getStatus());
        perParticle.values().removeIf(Objects::isNull);
        Map<Column, Object> perEvent = new EnumMap<>(Column.class);
        perEvent.compute(
                Column.TIME,
                (column, none) ->
                        event.getTime() == null ? null : event.getTime().toEpochMilli());
        perEvent.compute(Column.CENTRALITY, (column, none) -> event.getCentrality());
        perEvent.compute(Column.IMPACT_PARAMETER, (column, none) -> event.getImpactParameter());
        perEvent.compute(Column.EVENT_WEIGHT, (column, none) -> event.getEventWeight());
        perEvent.compute(Column.VERTEX_Z, (column, none) -> event.getVertexZ());
        perEvent.compute(
                Column.TRIGGER,
                (column, none) -> event.getTrigger() == null
                        ? null
                        : '"' + event.getTrigger().replace("\"", "\"\"") + '"');
        perEvent.compute(Column.REACTION_PLANE, (column, none) -> event.getReactionPlane());

        rows.setLength(0);
        Set<Column> present = EnumSet.copyOf(perParticle.keySet());
        present.addAll(perEvent.keySet());
        if (columns == null) {
            columns = present;
            // A reader would take the milliseconds of some weeks in 1970 for seconds.
            boolean early = event.getTime() != null
                    && Unit.ofTime((double) event.getTime().toEpochMilli()) != Unit.MILLISECOND;
            rows.append(present.stream()
                    .map(column -> column.title() + (column == Column.TIME && early ? "_ms" : ""))
                    .collect(Collectors.joining(",", "event,", "\n")));
        } else if (!columns.equals(present)) {
            throw new VnstreamException(
                    "cannot write " + path + ": event " + event.getNumber() + " has other columns than the first");
        }
        String ending = perEvent.values().stream().map(value -> "," + value).collect(Collectors.joining("", "", "\n"));
        appendRows(event, List.copyOf(perParticle.values()), ending);
        try {
            out.append(rows);
        } catch (IOException e) {
            throw OutputFiles.failure(path, e);
        }
    }

    private void appendRows(Event event, List<List<? extends Number>> perParticle, String ending) {
        int count = event.getPhi().size();
        if (count == 0) {
            rows.append(event.getNumber())
                    .append(",".repeat(perParticle.size()))
                    .append(ending);
        }
        for (int i = 0; i < count; i++) {
            rows.append(event.getNumber());
            for (List<? extends Number> column : perParticle) {
                Number value = column.get(i);
                double size = Math.abs(value.doubleValue());
                // The reader rounds to a double first, which for a few extreme values needs the double's digits.
                if (value instanceof Float && (size < 1e-10 || size > 1e10)) {
                    rows.append(',').append(value.doubleValue());
                } else {
                    rows.append(',').append(value);
                }
            }
            rows.append(ending);
        }
    }

    @Override
    public void close() {
        try (out) {
            if (columns == null) {
                columns = Set.of();
                out.write("event,phi\n");
            }
        } catch (IOException e) {
            throw OutputFiles.failure(path, e);
        }
    }
}
