package org.vnstream.sink;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;

import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.util.stream.Stream;

/** Installed programs that tests need. */
final class Programs {
    private Programs() {}

    /** The first of the names on the path. Without one the test is skipped, or fails under -Dvnstream.requireTools. */
    static File find(String... names) {
        for (String name : names) {
            for (String folder : System.getenv("PATH").split(File.pathSeparator)) {
                if (new File(folder, name).canExecute()) {
                    return new File(folder, name);
                }
            }
        }
        String message = names[0] + " is not installed";
        assertThat(Boolean.getBoolean("vnstream.requireTools")).as(message).isFalse();
        System.err.println("Skipping a test: " + message);
        return abort(message);
    }

    static ProcessBuilder command(File program, Object... arguments) {
        return new ProcessBuilder(Stream.concat(Stream.of(program), Stream.of(arguments))
                        .map(Object::toString)
                        .toList())
                .redirectErrorStream(true);
    }

    /** Runs a program that must succeed. */
    static void check(String input, File program, Object... arguments) throws IOException, InterruptedException {
        Process process = command(program, arguments).start();
        try (OutputStream in = process.getOutputStream()) {
            in.write(input.getBytes(UTF_8));
        }
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertThat(process.waitFor()).as(output).isZero();
    }
}
