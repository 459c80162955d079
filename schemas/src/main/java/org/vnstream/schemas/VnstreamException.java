package org.vnstream.schemas;

import org.jspecify.annotations.Nullable;

/** A failure that is not a bug. Its message names the cause and is shown to the user as it is, with no stack trace. */
public class VnstreamException extends RuntimeException {
    public VnstreamException(String message) {
        super(message);
    }

    public VnstreamException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
