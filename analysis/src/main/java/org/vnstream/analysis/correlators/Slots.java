package org.vnstream.analysis.correlators;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** Which of some bins each track is in. */
public final class Slots {
    /** A single bin that holds them all. */
    public static final Slots ONE = new Slots(1, null);

    final int count;
    private final int @Nullable [] byTrack;

    private Slots(int count, int @Nullable [] byTrack) {
        this.count = count;
        this.byTrack = byTrack;
    }

    /** {@code binOf} gives a track's bin by its index, or −1 for none. */
    public static Slots of(int count, Tracks tracks, IntUnaryOperator binOf) {
        int[] byTrack = new int[tracks.size()];
        Arrays.setAll(byTrack, track -> Math.floorMod(binOf.applyAsInt(track), count + 1));
        return new Slots(count, byTrack);
    }

    public int count() {
        return count;
    }

    /** A track in no bin is in the one after the last. */
    int of(int track) {
        return byTrack == null ? 0 : byTrack[track];
    }
}
