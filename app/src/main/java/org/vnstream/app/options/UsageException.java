package org.vnstream.app.options;

import java.util.function.Supplier;
import org.vnstream.schemas.VnstreamException;

/** Options that parse but cannot be right. The command exits with 2. */
public final class UsageException extends VnstreamException {
    public UsageException(String message) {
        super(message);
    }

    /** Builds something from options alone, so that whatever is wrong with it is wrong usage. */
    public static <T> T whenInvalid(Supplier<T> builder) {
        try {
            return builder.get();
        } catch (VnstreamException | IllegalArgumentException e) {
            throw new UsageException(String.valueOf(e.getMessage()));
        }
    }
}
