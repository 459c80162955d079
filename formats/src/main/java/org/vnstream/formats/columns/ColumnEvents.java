package org.vnstream.formats.columns;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.Event;
import org.vnstream.formats.columns.ColumnOptions.Formula;
import org.vnstream.formats.files.text.Notes;
import org.vnstream.schemas.VnstreamException;

/** The events that some records make, with the user's columns and cuts. */
public final class ColumnEvents implements ColumnSource {
    private final Records records;
    private final Choices choices;
    private final Notes notes;
    private @Nullable Bound bound;

    private record Bound(ColumnMapping mapping, Plan plan, Assembler assembler, Grouping grouping) {}

    /** Nothing is read yet. */
    public ColumnEvents(Records records, Choices choices, Notes notes) {
        this.records = records;
        this.choices = choices;
        this.notes = notes;
    }

    /** Fails if the rows of an event are scattered. Any other fault is left for the real reading. */
    public static void requireAdjacentRows(Supplier<Records> head, Choices choices) {
        try {
            Bound trial = new ColumnEvents(head.get(), choices, new Notes()).bound();
            boolean more = trial.mapping.isRowPerParticle();
            while (more) {
                more = trial.grouping.ofRows() != null;
            }
        } catch (VnstreamException e) {
            if (e instanceof Grouping.Scattered) {
                throw e;
            }
        }
    }

    @SuppressWarnings("ReferenceEquality") // records return another list when their columns change
    private Bound bound() {
        List<Field> fields = records.fields();
        if (bound == null || bound.mapping.fields() != fields) {
            boolean degrees = Boolean.TRUE.equals(choices.degrees());
            ColumnMapping mapping = new ColumnMapping(records.name(), fields, choices.columns(), false);
            if (!Objects.requireNonNull(new Plan(mapping, degrees).column(Column.PHI)).perParticle) {
                if (records.areEvents()) {
                    throw mapping.fault("the azimuth must have a value for each particle");
                }
                mapping = new ColumnMapping(records.name(), fields, choices.columns(), true);
            }
            Plan plan = new Plan(mapping, degrees);
            Assembler assembler = new Assembler(mapping, plan, choices, records.areEvents(), notes);
            bound = new Bound(mapping, plan, assembler, new Grouping(records, mapping, plan, choices, notes));
            mapping.remarks().forEach(notes::say);
            if (mapping.isRowPerParticle() && !mapping.has(Column.EVENT)) {
                notes.say("no column numbers the events, so each is a whole file or tree, or the rows between blank"
                        + " lines or lines of their own, such as \"# event 3\". Give --column event=NAME if one does");
            }
        }
        return bound;
    }

    @Override
    public void check() {
        if (!records.areEvents()) {
            bound();
        }
    }

    @Override
    public @Nullable Event next() {
        while (true) {
            Frame frame;
            if (!records.areEvents() && bound().mapping.isRowPerParticle()) {
                frame = bound().grouping.ofRows();
            } else {
                frame = records.next() ? bound().grouping.ofRecord() : null;
            }
            if (frame == null) {
                return null;
            }
            try {
                Event event = bound().assembler.assemble(frame);
                if (event != null) {
                    return event;
                }
            } catch (ArithmeticException e) {
                throw records.fault(frame.place, String.valueOf(e.getMessage()));
            }
        }
    }

    @Override
    public List<String> describe() {
        if (records.areEvents() && !records.next()) {
            return List.of("  It has no events.");
        }
        List<String> lines = new ArrayList<>();
        List<Field> fields = records.fields();
        int width =
                fields.stream().mapToInt(field -> field.name().length()).max().orElse(0) + 1;
        for (Field field : fields) {
            lines.add(("  %-" + Math.min(width, 48) + "s %s%s%s")
                    .formatted(field.name(), field.type(), field.shape(), field.readable() ? "" : " (not read)"));
        }
        try {
            Bound known = bound();
            lines.add(
                    known.mapping.isRowPerParticle()
                            ? "  Each row or entry is a particle, with"
                            : "  Each row, entry or block is an event, with");
            for (Column column : Column.OF_EVENT_FILES) {
                String source = source(column, known);
                if (!source.isEmpty()) {
                    lines.add("    " + column.title() + " = " + source);
                }
            }
            lines.add("  Needs no further option.");
        } catch (ColumnException e) {
            lines.add("  Needs: " + e.need() + ".");
        }
        return lines;
    }

    private static String source(Column column, Bound known) {
        Formula formula = known.mapping.formula(column);
        if (formula != null) {
            Unit unit = known.plan.unit(column);
            return formula.text()
                    + (unit == Unit.NONE ? "" : ", in " + unit.name().toLowerCase(Locale.ROOT));
        }
        boolean ofEvents = column.isOfParticle() && column != Column.PZ && !Column.OF_EXPRESSIONS.contains(column);
        return !ofEvents || known.plan.column(column) == null
                ? ""
                : switch (column) {
                    case PHI -> "atan2(py, px)";
                    case PT -> "hypot(px, py)";
                    case ETA -> "asinh(pz / pt)";
                    default -> "that of pid";
                };
    }
}
