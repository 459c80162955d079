package org.vnstream.formats.files;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.vnstream.avro.Event;
import org.vnstream.formats.columns.ColumnOptions;
import org.vnstream.formats.root.RootWriter.Packing;
import org.vnstream.schemas.VnstreamException;

/** Reads broken ROOT and Parquet files and expressions, in a JVM of its own. Anything but a result or a clear error ends it. */
final class Mutations extends FileTest {
    private static final int[] LENGTHS = {0, -1, 1, Integer.MAX_VALUE, Integer.MIN_VALUE, 0x4000_0000, 0x00ff_ffff};
    private static final List<String> PIECES = List.of(
            "(",
            ")",
            "[",
            "]",
            "-",
            "!",
            "^",
            "?",
            ":",
            ",",
            "&",
            "&&",
            ">>",
            "<",
            "==",
            "`",
            "'",
            "1e400",
            "0/0",
            "[9]",
            "[-1]",
            "fP",
            "fTracks",
            "pt",
            "phi",
            "event",
            "atan2(",
            " not ",
            "0x",
            "(".repeat(5000),
            "-".repeat(5000),
            "+1".repeat(480));

    private final Random random = new Random(1);

    private Mutations() {}

    public static void main(String[] args) throws IOException {
        Mutations mutations = new Mutations();
        mutations.folder = Path.of(args[0]);
        int trials = Integer.parseInt(args[1]);
        for (Forest layout : Forest.values()) {
            for (Packing packing : Packing.values()) {
                // Only where nothing is compressed does a change reach the tree's own record.
                mutations.options = mutations.options.with(layout.options());
                mutations.mutateFile(
                        layout.write(mutations.folder.resolve(layout + "-" + packing), packing, false, 20),
                        packing == Packing.NONE ? trials : trials / 10);
            }
        }
        mutations.options = ReadOptions.defaults();
        for (Path file : RealWritersTest.files("events-*")) {
            mutations.mutateFile(file, trials / 2);
        }
        mutations.refuseLargePages();
        mutations.mutateExpressions(2 * trials);
    }

    private void refuseLargePages() throws IOException {
        assertThat(RealWritersTest.files("large-page*"))
                .hasSize(2)
                .allSatisfy(file -> assertThat(attempt(file).error())
                        .contains(" phi, ", "a page of 38 MB is too large", "write the file", "JAVA_OPTS=-Xmx1g"));
    }

    private void mutateFile(Path file, int trials) throws IOException {
        byte[] clean = Files.readAllBytes(file);
        for (int trial = 0; trial < trials; trial++) {
            byte[] bytes = clean.clone();
            int at = random.nextInt(bytes.length - 4);
            int kind = random.nextInt(4);
            switch (kind) {
                case 0 -> bytes = Arrays.copyOf(bytes, at);
                case 1 -> bytes[at] ^= (byte) (1 << random.nextInt(8));
                case 2 ->
                    ByteBuffer.wrap(bytes)
                            .order(trial % 2 == 0 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN)
                            .putInt(at, LENGTHS[random.nextInt(LENGTHS.length)]);
                default ->
                    System.arraycopy(
                            clean, random.nextInt(clean.length - 40), bytes, at, Math.min(40, bytes.length - at));
            }
            Outcome outcome = attempt(bytes);
            String what = file.getFileName() + " " + trial;
            assertThat(outcome.error()).as(what).matches("(?s)|.*input\\.dat.*: .+");
            for (Event event : outcome.events()) {
                if (event.getPt() != null) {
                    assertThat(event.getPt()).as(what).hasSameSizeAs(event.getPhi());
                }
                // Without a checksum a changed number cannot be told from a true one.
                if (kind == 0) {
                    assertThat(event.getPhi()).as(what).hasSize((int) event.getNumber() % 7);
                }
            }
        }
    }

    private void mutateExpressions(int trials) throws IOException {
        List<String> file = List.of(Forest.CLONES
                .write(folder.resolve("clean.root"), Packing.NONE, false, 40)
                .toString());
        int results = 0;
        for (int trial = 0; trial < trials; trial++) {
            List<String> texts = new ArrayList<>(
                    List.of("fP[1] + asin(0.5)", "1 / abs(fTracks.fP[0])", "pt > 0 && (fTracks & 1) == 1"));
            int which = random.nextInt(3);
            String text = texts.get(which);
            int at = random.nextInt(text.length() + 1);
            texts.set(
                    which,
                    text.substring(0, at)
                            + (random.nextInt(5) == 0
                                    ? ""
                                    : PIECES.get(random.nextInt(PIECES.size()))
                                            + text.substring(Math.min(text.length(), at + random.nextInt(3)))));
            try {
                options = options.with(ColumnOptions.parse(
                        List.of("phi=" + texts.get(0), "pt=" + texts.get(1)),
                        texts.subList(2, 3),
                        List.of(),
                        List.of(),
                        List.of()));
                String error = attempt(file).error();
                assertThat(error).matches("(?s)|.*clean\\.root.*: .+");
                results += error.isEmpty() ? 1 : 0;
            } catch (VnstreamException e) {
                assertThat(e).hasMessageMatching("(?s)--(column|where) .*, at .+: .+");
            }
        }
        assertThat(results).isPositive();
    }
}
