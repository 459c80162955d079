package org.vnstream.formats.columns;

import java.util.List;
import org.vnstream.schemas.VnstreamException;

/**
 * A cursor over the rows of a table, the entries of a tree or the events of a generator. A record is an event if its
 * azimuth is a list, and else a particle.
 */
public interface Records {
    /** Most numbers of one column in an event. */
    int MAX_VALUES = 4_000_000;

    /** How a text is made a number. */
    enum Reading {
        /** To the precision of a float, or better. */
        FAST,
        EXACT,
        /** A text that is no number gives its code. */
        CODE,
        /** For a column that only a note depends on. What cannot be read as a number is NaN. */
        HINT,
        /** ISO 8601 gives milliseconds since 1970. */
        TIME,
        /** It may end in %, and a class such as 0-5% gives its middle. */
        PERCENT
    }

    /** Whether each record is an event that brings its own columns, which are known only after the move to it. */
    default boolean areEvents() {
        return false;
    }

    /** The columns: the same list for as long as they stay the same. */
    List<Field> fields();

    /** Moves to the next record, or returns false after the last. */
    boolean next();

    /** Appends the numbers of a column, which has the place {@code field} among the {@link #fields}. */
    void read(int field, Reading reading, Values into);

    /** A column of one number that must be whole, with all 64 bits. */
    long whole(int field);

    /** A column of one value as a text, which is empty if it has none. */
    String text(int field);

    /** Whether the record leaves a column blank. */
    default boolean isBlank(int field) {
        return false;
    }

    /** Changes where the file sets events apart by other means than a column. */
    default long stretch() {
        return 0;
    }

    /** The number of the event where no column gives it. {@code whole} says that the record is an event. */
    long number(boolean whole);

    /** The line or entry that the record is at. */
    long place();

    /** An error that names the file and a place in it. */
    VnstreamException fault(long place, String cause);

    /** What messages call the file, or the tree in it. */
    String name();
}
