package org.vnstream.benchmarks;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.stream.Stream;

/** Release 0.2, built from the history. The tests use the same folder. */
public final class Release {
    public static final Path ROOT = Path.of(System.getProperty("vnstream.root"));

    private static final String COMMIT = "5c6d8d3";

    private Release() {}

    /** Its checkout, which has been built. */
    public static Path checkout() {
        Path folder = ROOT.resolve("target/release-" + COMMIT);
        shell(
                "[ -d \"$1\" ] || { mkdir -p \"$1\"; git archive " + COMMIT
                        + " | tar -x -C \"$1\"; } && \"$1/vnstream\" --version",
                folder.toString());
        return folder;
    }

    /** Its jars, behind today's benchmarks. */
    public static String classPath() {
        String jars = shell("echo \"$1\"/target/launcher/*/lib", checkout().toString());
        return ROOT.resolve("benchmarks/target/classes") + ":" + jars.strip() + "/*";
    }

    /** Runs a script in the project's folder, and returns what it has printed. */
    public static String shell(String script, String... arguments) {
        try {
            Process process = new ProcessBuilder(
                            Stream.concat(Stream.of("sh", "-c", script, "sh"), Stream.of(arguments))
                                    .toList())
                    .directory(ROOT.toFile())
                    .redirectErrorStream(true)
                    .start();
            String said = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
            if (process.onExit().join().exitValue() != 0) {
                throw new IOException(script + " failed:\n" + said);
            }
            return said;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
