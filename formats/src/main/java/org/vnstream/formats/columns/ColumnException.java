package org.vnstream.formats.columns;

import org.vnstream.schemas.VnstreamException;

/** The options and a file's columns do not make events. */
final class ColumnException extends VnstreamException {
    private static final long serialVersionUID = 1;

    private final String need;

    ColumnException(String file, String need, String columns) {
        super(file + ": " + need + ". " + columns);
        this.need = need;
    }

    /** The cause and the option that mends it. */
    String need() {
        return need;
    }
}
