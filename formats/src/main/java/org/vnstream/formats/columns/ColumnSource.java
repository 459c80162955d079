package org.vnstream.formats.columns;

import java.util.List;
import org.vnstream.formats.EventSource;

/** Events from a file whose columns can be looked at before any is read. */
public interface ColumnSource extends EventSource {
    /** Fails if the columns and the options make no events. */
    default void check() {}

    /** Lines on the columns, what each is taken for, and the options that are still needed. */
    List<String> describe();
}
