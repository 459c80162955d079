package org.vnstream.analysis;

import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.vnstream.avro.Event;
import org.vnstream.avro.RunSettings;
import org.vnstream.schemas.CollisionTimes;
import org.vnstream.schemas.Reasons;

/**
 * Rejects the events of a file that the processor would reject before any fit: those with an impossible time, and
 * duplicates. It must get the events in the file's order, since the later of two is the duplicate.
 */
public final class Admission {
    /** Event numbers mostly run in sequence, so they are remembered as bits, in blocks of this many. */
    private static final int BLOCK = 512;

    private final RunSettings settings;
    private final Map<Long, BitSet> numbers = new HashMap<>();

    public Admission(RunSettings settings) {
        this.settings = settings;
    }

    /** Why the event's collision time cannot be right. Empty if it can, or if the event has none. */
    public Optional<String> whyWild(Event event) {
        return Optional.ofNullable(event.getTime())
                .flatMap(time -> CollisionTimes.whyWild(time.toEpochMilli(), System.currentTimeMillis(), settings));
    }

    /** Remembers the event's number, and gives a reason if that has been seen and the run rejects duplicates. */
    public Optional<String> whyDuplicate(Event event) {
        if (!settings.getRejectDuplicates()) {
            return Optional.empty();
        }
        BitSet seen = numbers.computeIfAbsent(Math.floorDiv(event.getNumber(), BLOCK), unused -> new BitSet());
        int place = Math.floorMod(event.getNumber(), BLOCK);
        boolean known = seen.get(place);
        seen.set(place);
        return known ? Optional.of(Reasons.duplicate(event.getNumber())) : Optional.empty();
    }
}
