package org.vnstream.formats.files;

import org.vnstream.formats.columns.Choices;
import org.vnstream.formats.columns.ColumnOptions;

/**
 * Settles what a table can leave ambiguous. By default each such case is an error that names its option.
 *
 * @param angleUnit {@code --angle-unit}: the unit of angles whose column does not name one
 * @param scatteredRows {@code --scattered-rows}: what an event number means when it returns after other events
 * @param gaps {@code --acceptance-gaps}: the efficiency where an acceptance table has no row
 * @param overlaps {@code --acceptance-overlaps}: the efficiency where it has several
 * @param columns how the columns of event files are named, combined and cut
 */
public record ReadOptions(
        AngleUnit angleUnit, ScatteredRows scatteredRows, Gaps gaps, Overlaps overlaps, ColumnOptions columns) {
    /** The unit of a table's angles. */
    public enum AngleUnit {
        /** Radians, but angles that look like degrees are refused. */
        AUTO,
        RADIANS,
        DEGREES
    }

    /** What to do when the rows with one event number are not adjacent. */
    public enum ScatteredRows {
        REFUSE,
        /** They are one event. The whole table is held in memory. */
        GATHER,
        /** Each stretch of rows is an event of its own, as when tables were joined. */
        SEPARATE
    }

    /** What to do with azimuths that no sector covers. */
    public enum Gaps {
        REFUSE,
        /** Efficiency 0. */
        DEAD,
        /** Efficiency 1. */
        FULL
    }

    /** What to do with azimuths that several sectors cover. */
    public enum Overlaps {
        REFUSE,
        /** The row further down holds. */
        LAST,
        /** The efficiencies multiply. */
        MULTIPLY
    }

    /** Refuses everything that is ambiguous. */
    public static ReadOptions defaults() {
        return new ReadOptions(AngleUnit.AUTO, ScatteredRows.REFUSE, Gaps.REFUSE, Overlaps.REFUSE, ColumnOptions.NONE);
    }

    /** The same options with these columns. */
    public ReadOptions with(ColumnOptions other) {
        return new ReadOptions(angleUnit, scatteredRows, gaps, overlaps, other);
    }

    Choices choices() {
        return new Choices(
                columns,
                angleUnit == AngleUnit.AUTO ? null : angleUnit == AngleUnit.DEGREES,
                scatteredRows == ScatteredRows.GATHER,
                scatteredRows == ScatteredRows.SEPARATE);
    }
}
