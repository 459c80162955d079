package org.vnstream.formats.columns;

import java.math.BigDecimal;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.vnstream.formats.files.text.Notes;
import org.vnstream.schemas.Limits;
import org.vnstream.schemas.VnstreamException;

/** Makes frames of records: one of each, or one of the adjacent rows that have the same run and event number. */
final class Grouping {
    /** Bounds on the heap that a gathered value and event take, with room left for the rest of the program. */
    private static final int VALUE_BYTES = 32;

    private static final int COLUMN_BYTES = 400;

    private final Records records;
    private final Choices choices;
    private final Notes notes;
    private final ColumnMapping mapping;
    private final Plan plan;
    private final Frame frame;
    private final @Nullable Key event;
    private final @Nullable Key run;
    private final int triggerField;
    private final int azimuthField;
    private final SeenEvents seen = new SeenEvents();

    /** ALICE's index of a track's collision is negative where it has none. */
    private final boolean index;

    // The record in hand.
    private boolean unread;
    private long number;
    private long group;

    // The latest run that a row has named, since a table may name a run only where it begins.
    private long runBits;
    private String runName = "";

    private @Nullable Iterator<Frame> gathered;

    /** A number that is worked out for each record, before the frame that it goes to is known. */
    private final class Key {
        private final Plan own = new Plan(mapping, false);
        private final Node node;
        private final Frame row;
        private final int field;

        Key(Column column) {
            node = Objects.requireNonNull(own.column(column));
            row = own.frame();
            field = position(column);
        }

        double value() {
            own.forget();
            row.start(0, 0);
            row.add(records);
            try {
                return node.of(row).array()[0];
            } catch (ArithmeticException e) {
                throw records.fault(records.place(), String.valueOf(e.getMessage()));
            }
        }

        /** A text as it is written, and a number without needless decimals. It is empty if there is none. */
        String text() {
            double value = value();
            // The code of a text is a whole number too, and a column of numbers may turn to texts further down.
            if (field >= 0 && value == Math.rint(value)) {
                return records.text(field).replaceFirst("^(\\d+)\\.0+$", "$1");
            }
            return Double.isFinite(value)
                    ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
                    : "";
        }

        long whole() {
            if (field >= 0) {
                return records.whole(field);
            }
            double value = value();
            if (value != Math.rint(value) || Math.abs(value) >= 0x1p53) {
                throw records.fault(records.place(), "event is " + value + ", which is not a whole number below 2^53");
            }
            return (long) value;
        }
    }

    /** An event number returned after other events. */
    static final class Scattered extends VnstreamException {
        private static final long serialVersionUID = 1;

        Scattered(VnstreamException located) {
            super(String.valueOf(located.getMessage()));
        }
    }

    /** The plan must have all its columns by now. */
    Grouping(Records records, ColumnMapping mapping, Plan plan, Choices choices, Notes notes) {
        this.records = records;
        this.mapping = mapping;
        this.plan = plan;
        this.choices = choices;
        this.notes = notes;
        frame = plan.frame();
        event = mapping.has(Column.EVENT) ? new Key(Column.EVENT) : null;
        run = mapping.has(Column.RUN) ? new Key(Column.RUN) : null;
        triggerField = position(Column.TRIGGER);
        azimuthField = position(mapping.has(Column.PHI) ? Column.PHI : Column.PX);
        Field eventField = mapping.plain(Column.EVENT);
        index = eventField != null && eventField.name().startsWith("fIndex");
    }

    private int position(Column column) {
        Field field = mapping.plain(column);
        return field == null ? -1 : mapping.fields().indexOf(field);
    }

    /** The frame of the current record, which is an event. */
    Frame ofRecord() {
        frame.start(event == null ? records.number(true) : event.whole(), records.place());
        add(frame);
        return frame;
    }

    /** The frame of the next rows, which are particles. Null after the last. */
    @Nullable
    Frame ofRows() {
        if (choices.gather() && event != null) {
            gathered = gathered == null ? gather() : gathered;
            return gathered.hasNext() ? gathered.next() : null;
        }
        if (!unread && !advance()) {
            return null;
        }
        long ofFrame = group;
        frame.start(number, records.place());
        if (event != null && !choices.reuse() && !seen.add(identity())) {
            throw new Scattered(records.fault(
                    records.place(),
                    "the rows of event " + number + " are not adjacent: it came"
                            + " before. Sort the table by event, or give --scattered-rows gather if these rows are one event,"
                            + " or --scattered-rows separate if the number was used again"));
        }
        do {
            add(frame);
            unread = advance();
        } while (unread && number == frame.number && group == ofFrame);
        return frame;
    }

    /**
     * One key for the run and the event number. It sets different runs far apart and keeps the events of one run
     * consecutive, so that {@link SeenEvents} can hold them as ranges.
     */
    private long identity() {
        return number + (group ^ group >>> 32) * 0x9e3779b97f4a7c15L;
    }

    private boolean advance() {
        while (records.next()) {
            number = event == null ? records.number(false) : event.whole();
            double ofRun = run == null ? Double.NaN : run.value();
            runBits = Double.isNaN(ofRun) ? runBits : Double.doubleToLongBits(ofRun);
            group = runBits + (event == null ? records.stretch() : 0);
            if (!index || number >= 0) {
                return true;
            }
            notes.count("tracks that belong to no collision, left out");
        }
        return false;
    }

    private void add(Frame into) {
        if (into.rows == Limits.MAX_PARTICLES) {
            throw records.fault(
                    records.place(),
                    "the event has more than the limit of " + Limits.MAX_PARTICLES + " particles"
                            + (event == null
                                    ? ". No column is known to number the events: give --column event=NAME"
                                    : ""));
        }
        if (run != null && into.rows == 0) {
            String own = run.text();
            runName = own.isEmpty() ? runName : own;
            into.run = runName;
        }
        into.add(records);
        into.blank = into.rows == 1 && azimuthField >= 0 && mapping.isRowPerParticle() && records.isBlank(azimuthField);
        if (triggerField >= 0 && into.trigger.isEmpty()) {
            into.trigger = records.text(triggerField);
        }
    }

    private Iterator<Frame> gather() {
        Map<Long, Frame> frames = new LinkedHashMap<>();
        long heap = Runtime.getRuntime().maxMemory();
        for (long rows = 0; advance(); rows++) {
            if ((rows * VALUE_BYTES + (long) frames.size() * COLUMN_BYTES) * (plan.slotCount() + 1) > heap) {
                throw records.fault(
                        records.place(),
                        "the table is too large to gather in a heap of " + (heap >> 20)
                                + " MB: sort it by event instead");
            }
            add(frames.computeIfAbsent(identity(), unused -> {
                Frame fresh = plan.frame();
                fresh.start(number, records.place());
                return fresh;
            }));
        }
        return frames.values().iterator();
    }
}
