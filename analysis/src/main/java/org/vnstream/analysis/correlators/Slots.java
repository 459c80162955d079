package org.vnstream.analysis.correlators;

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

    /** It takes over {@code bins}, which has each track's bin, or −1 for none. */
    public static Slots of(int count, int[] bins) {
        for (int track = 0; track < bins.length; track++) {
            bins[track] += (bins[track] >> (Integer.SIZE - 1)) & (count + 1);
        }
        return new Slots(count, bins);
    }

    public int count() {
        return count;
    }

    /** A track in no bin is in the one after the last. */
    int of(int track) {
        return byTrack == null ? 0 : byTrack[track];
    }
}
