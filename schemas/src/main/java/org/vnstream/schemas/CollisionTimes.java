package org.vnstream.schemas;

import java.util.Optional;
import org.vnstream.avro.RunSettings;

/** The rule for a wild collision time. The sender, the processor and the recorder must agree on which events it hits. */
public final class CollisionTimes {
    private CollisionTimes() {}

    /** Why a record that was sent at {@code sentMs} cannot have this collision time. Empty if it can. */
    public static Optional<String> whyWild(long timeMs, long sentMs, RunSettings settings) {
        if (timeMs < 0) {
            return Optional.of("its collision time, " + timeMs + " ms, is before 1970");
        }
        long limitMs = settings.getMaxFutureMs();
        return timeMs > sentMs + limitMs
                ? Optional.of("its collision time is %d s after it was sent, and %d s are allowed"
                        .formatted((timeMs - sentMs) / 1000, limitMs / 1000))
                : Optional.empty();
    }
}
