package org.vnstream.app.rig;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.vnstream.app.Main;

/** A real process, whose output goes to a file. Closing it kills it. */
public final class Child implements AutoCloseable {
    private final Process process;
    private final Path log;

    public Child(Path folder, Map<String, String> environment, List<String> command) {
        try {
            log = Files.createTempFile(folder, "child", ".log");
            ProcessBuilder builder = new ProcessBuilder(command)
                    .directory(folder.toFile())
                    .redirectErrorStream(true)
                    .redirectOutput(log.toFile());
            builder.environment().putAll(environment);
            process = builder.start();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** vnstream in a JVM that starts quickly, with {@code folder} for its temporary files. */
    public static Child vnstream(Path folder, Object... args) {
        return vnstream(folder, Map.of(), List.of("-Xmx512m", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"), args);
    }

    public static Child vnstream(
            Path folder, Map<String, String> environment, List<String> jvmOptions, Object... args) {
        return new Child(folder, environment, command(folder, jvmOptions, args));
    }

    /** The words that start vnstream. */
    public static List<String> command(Path folder, List<String> jvmOptions, Object... args) {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(jvmOptions);
        command.addAll(List.of(
                "-Djava.io.tmpdir=" + folder, "-cp", System.getProperty("java.class.path"), Main.class.getName()));
        command.addAll(Cli.words(args));
        return command;
    }

    /** Waits for a line that starts so, and returns the rest of it. */
    public String awaitLine(String start) {
        Published.eventually(() -> {
            boolean alive = process.isAlive();
            boolean printed = output().lines().anyMatch(line -> line.startsWith(start));
            if (!alive && !printed) {
                throw new IllegalStateException("the process ended:\n" + output());
            }
            assertThat(printed).as(this::output).isTrue();
        });
        return output().lines()
                .filter(line -> line.startsWith(start))
                .findFirst()
                .orElseThrow()
                .substring(start.length());
    }

    public int awaitExit() {
        assertThat(process.onExit()).as(this::output).succeedsWithin(Published.PATIENCE);
        return process.exitValue();
    }

    /** Sends SIGTERM, and returns the exit code. */
    public int stop() {
        process.destroy();
        return awaitExit();
    }

    /** Sends SIGKILL. */
    public void kill() {
        process.destroyForcibly();
        awaitExit();
    }

    public long pid() {
        return process.pid();
    }

    public String output() {
        try {
            return new String(Files.readAllBytes(log), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        kill();
    }
}
