package org.vnstream.formats.root;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import org.vnstream.avro.Event;
import org.vnstream.formats.files.EventFiles;
import org.vnstream.formats.files.ReadOptions;
import org.vnstream.formats.recording.RecordingWriter;
import org.vnstream.schemas.Defaults;

/**
 * For the benchmarks. "events FOLDER N" makes a ZSTD tree of so many events. "write FOLDER arrays|rows PACKING" makes a tree of 1 GB, all of whose branches are needed, and
 * a recording of its events. "expand FOLDER" prints the seconds that reading and decompressing its baskets take.
 */
public final class LargeTree {
    private static final int TRACKS = 1000;

    private LargeTree() {}

    public static void main(String[] args) throws IOException {
        Path tree = Path.of(args[1], "events.root");
        if (args[0].equals("expand")) {
            expand(tree);
            return;
        }
        if (args[0].equals("events")) {
            write(tree, false, RootWriter.Packing.ZSTD, Integer.parseInt(args[2]));
            return;
        }
        write(
                tree,
                args[2].equals("rows"),
                RootWriter.Packing.valueOf(args[3].toUpperCase(Locale.ROOT)),
                Integer.MAX_VALUE);
        try (EventFiles events = EventFiles.open(List.of(tree.toString()), ReadOptions.defaults());
                RecordingWriter recording =
                        new RecordingWriter(tree.resolveSibling("events.avro"), "large", Defaults.settings())) {
            for (Event event = events.next(); event != null; event = events.next()) {
                event.setRun("large");
                event.setTime(Instant.ofEpochMilli(event.getNumber()));
                recording.write(event);
            }
            recording.end(null);
        }
    }

    private static void write(Path path, boolean rows, RootWriter.Packing packing, int events) throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        try (RootWriter file = new RootWriter(path, packing, false)) {
            TreeWriter tree = rows
                    ? file.tree("tracks", 32 * TRACKS).branches("event/I", "phi/F", "pt/F", "eta/F", "charge/B")
                    : file.tree("tracks", 32).branches("n/I", "phi[n]/F", "pt[n]/F", "eta[n]/F", "charge[n]/B");
            for (int event = 0; event < events && Files.size(path) < 1e9; event++) {
                double[] phi = random.doubles(TRACKS, -Math.PI, Math.PI).toArray();
                double[] pt = random.doubles(TRACKS, 0.2, 3).toArray();
                double[] eta = random.doubles(TRACKS, -2.4, 2.4).toArray();
                double[] charge = random.ints(TRACKS, 0, 2)
                        .mapToDouble(bit -> 2 * bit - 1)
                        .toArray();
                for (int i = 0; rows && i < TRACKS; i++) {
                    tree.fill(event, phi[i], pt[i], eta[i], charge[i]);
                }
                if (!rows) {
                    tree.fill(TRACKS, phi, pt, eta, charge);
                }
            }
            tree.save();
        }
    }

    private static void expand(Path path) {
        try (RootFile file = new RootFile(path)) {
            List<Leaf> leaves = file.tree("tracks").leaves();
            long start = System.nanoTime();
            for (Leaf leaf : leaves) {
                BasketIndex baskets = leaf.place().branch().baskets();
                for (int number = 0; number < baskets.written(); number++) {
                    baskets.load(number, leaf.name(), leaf.place().storage());
                }
            }
            System.out.printf(Locale.ROOT, "%.2f%n", (System.nanoTime() - start) / 1e9);
        }
    }
}
