package org.vnstream.app.formats;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.vnstream.app.rig.Child;
import org.vnstream.app.rig.Cli;

/** Release 0.2, built from the history. Its programs work in {@code folder}. */
record Release2(Path folder, String classPath) {
    private static final String COMMIT = "5c6d8d3";

    /** Builds it, unless an earlier test has. */
    static Release2 build(Path folder) {
        Path checkout = Cli.ROOT.resolve("target/release-" + COMMIT);
        String build = "[ -d \"$1\" ] || { mkdir -p \"$1\"; git -C \"$2\" archive " + COMMIT
                + " | tar -x -C \"$1\"; }; \"$1/vnstream\" --version && echo \"Jars: $(echo \"$1\"/target/launcher/*/lib)\"";
        try (Child shell = new Child(
                folder, Map.of(), List.of("sh", "-c", build, "sh", checkout.toString(), Cli.ROOT.toString()))) {
            return new Release2(folder, shell.awaitLine("Jars: ") + "/*");
        }
    }

    /** Starts a JVM with its jars. A word that starts with "--" may hold more, after blanks. */
    Child java(String... words) {
        List<String> command = new ArrayList<>(
                List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString(), "-cp", classPath));
        Stream.of(words)
                .forEach(word -> command.addAll(word.startsWith("--") ? List.of(word.split(" ")) : List.of(word)));
        return new Child(folder, Map.of(), command);
    }
}
