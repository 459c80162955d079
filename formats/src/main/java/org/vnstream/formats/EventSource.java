package org.vnstream.formats;

import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.Event;

/**
 * Events, one at a time. The caller owns each event and names its run. An event whose source has no collision times
 * has a null time, which the caller fills in too.
 */
public interface EventSource extends AutoCloseable {
    /**
     * The next whole event, or null after the last.
     *
     * @throws org.vnstream.schemas.VnstreamException if the source is broken here; the events before it stand
     */
    @Nullable
    Event next();

    /** The share of the source that has been read, from 0 to 1, if its size is known. */
    default OptionalDouble progress() {
        return OptionalDouble.empty();
    }

    @Override
    default void close() {}
}
