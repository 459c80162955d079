package org.vnstream.formats.files;

import java.util.LinkedHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.Event;
import org.vnstream.formats.columns.Choices;
import org.vnstream.formats.columns.Column;
import org.vnstream.formats.columns.ColumnEvents;
import org.vnstream.formats.columns.ColumnOptions;
import org.vnstream.formats.columns.ColumnSource;
import org.vnstream.formats.files.generator.Block;
import org.vnstream.formats.files.text.Notes;
import org.vnstream.formats.recording.RecordingReader;
import org.vnstream.schemas.expression.Expression;

/** A recording's events: as they are or, if there are columns and cuts, through those with their time and truth. */
final class RecordedEvents implements ColumnSource {
    private final RecordingReader recording;
    private final ColumnOptions options;
    private final ColumnEvents events;
    private Event original = new Event();

    RecordedEvents(InputFile file, Choices choices, Notes notes) {
        recording = new RecordingReader(file.stream(), file.name());
        options = choices.columns();
        events = new ColumnEvents(new BlockRecords(file.name(), this::block), choices, notes);
    }

    RecordingReader recording() {
        return recording;
    }

    private @Nullable Block block() {
        Event event = recording.next();
        if (event == null) {
            return null;
        }
        original = event;
        Block block = new Block(event.getNumber(), event.getPhi().size(), new LinkedHashMap<>(), new LinkedHashMap<>());
        put(block, Column.PHI, event.getPhi());
        put(block, Column.PT, event.getPt());
        put(block, Column.ETA, event.getEta());
        put(block, Column.WEIGHT, event.getWeight());
        put(block, Column.CHARGE, event.getCharge());
        put(block, Column.PID, event.getPid());
        put(block, Column.STATUS, event.getStatus());
        put(block, Column.CENTRALITY, event.getCentrality());
        put(block, Column.IMPACT_PARAMETER, event.getImpactParameter());
        put(block, Column.EVENT_WEIGHT, event.getEventWeight());
        put(block, Column.VERTEX_Z, event.getVertexZ());
        put(block, Column.REACTION_PLANE, event.getReactionPlane());
        if (options.names().contains(Column.TRIGGER.title())) {
            String trigger = event.getTrigger();
            put(block, Column.TRIGGER, trigger == null ? Double.NaN : Expression.Text.code(trigger));
        }
        return block;
    }

    private static void put(Block block, Column column, @Nullable List<? extends Number> values) {
        if (values != null) {
            block.lists()
                    .put(
                            column.title(),
                            values.stream().mapToDouble(Number::doubleValue).toArray());
        }
    }

    private static void put(Block block, Column column, @Nullable Double value) {
        block.numbers().put(column.title(), value == null ? Double.NaN : value);
    }

    @Override
    public @Nullable Event next() {
        if (!options.changesEvents()) {
            return recording.next();
        }
        Event event = events.next();
        if (event != null) {
            if (!options.columns().containsKey(Column.RUN)) {
                event.setRun(original.getRun());
                event.setSourceRun(original.getSourceRun());
            }
            event.setTruth(original.getTruth());
            if (event.getTime() == null) {
                event.setTime(original.getTime());
            }
            if (!options.columns().containsKey(Column.TRIGGER)) {
                event.setTrigger(original.getTrigger());
            }
        }
        return event;
    }

    @Override
    public List<String> describe() {
        return events.describe();
    }

    @Override
    public void close() {
        recording.close();
    }
}
