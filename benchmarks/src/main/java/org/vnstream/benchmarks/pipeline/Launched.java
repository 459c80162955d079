package org.vnstream.benchmarks.pipeline;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.vnstream.app.broker.Ports;
import org.vnstream.schemas.Cluster;

/**
 * Commands in processes of their own, started by a checkout's launcher as a user would. Memory and CPU time are read as
 * Linux gives them.
 *
 * @param folder where they work
 */
public record Launched(Path checkout, Path folder) {
    /** Of a command from start to exit, in seconds. The CPU time is that of all its threads. */
    public record Times(double wall, double cpu) {}

    /** A running {@code serve}. */
    record Served(Process process, Cluster cluster, BufferedReader out) implements AutoCloseable {
        void awaitLine(String text) {
            if (out.lines().noneMatch(line -> line.contains(text))) {
                throw new IllegalStateException("serve ended before it printed " + text);
            }
        }

        double cpuSeconds() {
            return process.info().totalCpuDuration().orElseThrow().toMillis() / 1e3;
        }

        /** The most that it has had resident so far. */
        long peakMegabytes() throws IOException {
            return Files.readAllLines(Path.of("/proc/" + process.pid() + "/status")).stream()
                    .filter(line -> line.startsWith("VmHWM"))
                    .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")) * 1024 / 1_000_000)
                    .sum();
        }

        @Override
        public void close() {
            process.destroy();
            process.onExit().join();
        }
    }

    /** Starts {@code serve} on new data, with more options. */
    Served serve(String options) throws IOException {
        int port = Ports.free();
        Process process =
                start("", "serve --http-port 0 --kafka-port " + port + " --data-dir data-" + port + " " + options);
        Served served = new Served(
                process, new Cluster(Ports.LOOPBACK + ":" + port), process.inputReader(StandardCharsets.UTF_8));
        served.awaitLine("Dashboard: ");
        return served;
    }

    /** Starts a command whose words are set apart by blanks, behind a prefix such as taskset. */
    Process start(String prefix, String command) throws IOException {
        return new ProcessBuilder(
                        "bash",
                        "-c",
                        "exec " + prefix + " \"$0\" " + command,
                        checkout.resolve("vnstream").toString())
                .directory(folder.toFile())
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
    }

    /** Runs one to its end. */
    public Times time(String prefix, String command) throws IOException {
        String timed = "LC_NUMERIC=C TIMEFORMAT='%R %U %S'; { time " + prefix + " \"$0\" " + command
                + " >/dev/null 2>log; } 2>&1";
        Process process = new ProcessBuilder(
                        "bash", "-c", timed, checkout.resolve("vnstream").toString())
                .directory(folder.toFile())
                .start();
        String said = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        if (process.onExit().join().exitValue() != 0) {
            throw new IOException("vnstream " + command + " failed:\n" + Files.readString(folder.resolve("log")));
        }
        double[] times = Arrays.stream(said.strip().split(" "))
                .mapToDouble(Double::parseDouble)
                .toArray();
        return new Times(times[0], times[1] + times[2]);
    }
}
