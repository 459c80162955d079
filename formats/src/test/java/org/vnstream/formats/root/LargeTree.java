package org.vnstream.formats.root;

import java.io.IOException;
import java.nio.file.Path;
import java.util.SplittableRandom;

/** For the benchmarks: "FOLDER N" makes a ZSTD tree of so many events. */
public final class LargeTree {
    private static final int TRACKS = 1000;

    private LargeTree() {}

    public static void main(String[] args) throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        try (RootWriter file = new RootWriter(Path.of(args[0], "events.root"), RootWriter.Packing.ZSTD, false)) {
            TreeWriter tree = file.tree("tracks", 32).branches("n/I", "phi[n]/F", "pt[n]/F", "eta[n]/F", "charge[n]/B");
            for (int left = Integer.parseInt(args[1]); left > 0; left--) {
                tree.fill(
                        TRACKS,
                        random.doubles(TRACKS, -Math.PI, Math.PI).toArray(),
                        random.doubles(TRACKS, 0.2, 3).toArray(),
                        random.doubles(TRACKS, -2.4, 2.4).toArray(),
                        random.ints(TRACKS, 0, 2)
                                .mapToDouble(bit -> 2 * bit - 1)
                                .toArray());
            }
            tree.save();
        }
    }
}
