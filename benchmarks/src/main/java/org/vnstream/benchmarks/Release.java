package org.vnstream.benchmarks;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;

/** The first release, built from the history into {@code target/release}. */
public final class Release {
    public static final Path ROOT = Path.of(System.getProperty("vnstream.root"));
    private static final String COMMIT = "0b58ddf";

    private Release() {}

    /** Its checkout, which has been built. */
    public static Path checkout() {
        Path folder = ROOT.resolve("target/release");
        String build = "[ -d \"$1\" ] || { git archive --prefix=release/ " + COMMIT
                + " | tar -x -C target; } && \"$1/vnstream\" --version";
        try {
            Process process = new ProcessBuilder("sh", "-c", "mkdir -p target; " + build, "sh", folder.toString())
                    .directory(ROOT.toFile())
                    .redirectErrorStream(true)
                    .start();
            String said = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
            if (process.onExit().join().exitValue() != 0) {
                throw new IOException("cannot build commit " + COMMIT + ":\n" + said);
            }
            return folder;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
