package org.vnstream.formats.files;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.vnstream.formats.columns.ColumnOptions;
import org.vnstream.formats.root.RootWriter;
import org.vnstream.formats.root.RootWriter.Packing;
import org.vnstream.formats.root.TreeWriter;

/** The same few events in each layout of a ROOT tree. Event n has n % 7 tracks, so some have none. */
enum Forest {
    COUNTED,
    WITHOUT_OFFSETS,
    VECTORS,
    CLONES("phi=fTracks.fP[1]", "pt=fP[0]"),
    LEAF_LIST,
    ENTRY_PER_TRACK("phi=fAlpha + asin(fSnp)", "pt=1 / abs(fSigned1Pt)");

    static final int EVENTS = 40;

    private final String columns;

    Forest(String... columns) {
        this.columns = String.join(";", columns);
    }

    ColumnOptions options() {
        return ColumnOptions.parse(
                columns.isEmpty() ? List.of() : List.of(columns.split(";", -1)),
                List.of(),
                List.of(),
                List.of(),
                List.of());
    }

    static double[] phi(int event) {
        return IntStream.range(0, event % 7)
                .mapToDouble(i -> (event + i) % 12 / 4.0)
                .toArray();
    }

    static double[] pt(int event) {
        return IntStream.range(0, event % 7).mapToDouble(i -> 1 << (i % 3)).toArray();
    }

    /** The events that a reader can know of. */
    IntStream numbers() {
        return IntStream.range(0, EVENTS).filter(n -> n % 7 > 0 || (this != LEAF_LIST && this != ENTRY_PER_TRACK));
    }

    /** The tree is saved after each stretch of so many events. */
    Path write(Path path, Packing packing, boolean wide, int saveEvery) throws IOException {
        try (RootWriter file = new RootWriter(path, packing, wide)) {
            TreeWriter tree = declare(file.tree("folder/tracks", 16));
            for (int n = 0; n < EVENTS; n++) {
                fill(tree, n);
                if ((n + 1) % saveEvery == 0) {
                    tree.save();
                }
            }
        }
        return path;
    }

    TreeWriter declare(TreeWriter tree) {
        return switch (this) {
            case COUNTED -> tree.branches("nTrk/I", "trkPhi[nTrk]/F", "trkPt[nTrk]/D");
            case WITHOUT_OFFSETS -> COUNTED.declare(tree.withoutOffsets());
            case VECTORS -> tree.vectors("particle_phi", "particle_pt");
            case CLONES -> tree.clones("fTracks", "fP", 3);
            case LEAF_LIST -> tree.leafList("particle", "pt/D:phi/F:eventid/l");
            case ENTRY_PER_TRACK -> tree.branches("fIndexCollisions/I", "fAlpha/F", "fSnp/F", "fSigned1Pt/F");
        };
    }

    void fill(TreeWriter tree, int n) {
        double[] phi = phi(n);
        double[] pt = pt(n);
        switch (this) {
            case COUNTED, WITHOUT_OFFSETS -> tree.fill(phi.length, phi, pt);
            case VECTORS -> tree.fill(phi, pt);
            case CLONES ->
                tree.fill(
                        phi.length,
                        IntStream.range(0, 3 * phi.length)
                                .mapToDouble(k -> k % 3 == 0 ? pt[k / 3] : k % 3 == 1 ? phi[k / 3] : 9)
                                .toArray());
            case LEAF_LIST -> IntStream.range(0, phi.length).forEach(i -> tree.fill(pt[i], phi[i], n));
            case ENTRY_PER_TRACK -> {
                IntStream.range(0, phi.length).forEach(i -> tree.fill(n, phi[i], 0, -1 / pt[i]));
                tree.fill(-1, 1, 0, 1);
            }
        }
    }
}
