package org.vnstream.formats.columns;

import java.util.Arrays;
import java.util.List;

/** The columns of one event as they were read. */
final class Frame {
    /**
     * A column that is needed.
     *
     * @param once whether it is the event's, and taken from the first row that has it
     */
    record Slot(int field, Records.Reading reading, boolean once) {}

    private final Slot[] slots;
    private final Values[] values;

    long number;
    long place;
    int rows;
    String trigger = "";
    String run = "";

    /** Whether it is one row without an azimuth, which stands for an event without particles. */
    boolean blank;

    Frame(List<Slot> slots) {
        this.slots = slots.toArray(Slot[]::new);
        values = new Values[this.slots.length];
        Arrays.setAll(values, unused -> new Values());
    }

    void start(long eventNumber, long firstPlace) {
        number = eventNumber;
        place = firstPlace;
        rows = 0;
        trigger = "";
        for (Values column : values) {
            column.clear();
        }
    }

    /** Adds the current record. */
    void add(Records records) {
        for (int i = 0; i < slots.length; i++) {
            Slot slot = slots[i];
            Values column = values[i];
            if (slot.once && column.size() > 0) {
                if (!Double.isNaN(column.array()[0])) {
                    continue;
                }
                column.clear();
            }
            records.read(slot.field, slot.reading, column);
        }
        rows++;
    }

    Values values(int slot) {
        return values[slot];
    }
}
