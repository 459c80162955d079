package org.vnstream.benchmarks.pipeline;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import org.vnstream.app.broker.Ports;
import org.vnstream.benchmarks.Release;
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
    record Served(Process process, Cluster cluster, String dashboard, BufferedReader out) implements AutoCloseable {
        void awaitLine(String text) {
            lineWith(out, text);
        }

        double cpuSeconds() {
            return process.info().totalCpuDuration().orElseThrow().toMillis() / 1e3;
        }

        /** The most that it has had resident so far. */
        double peakMegabytes() {
            String kilobytes = Release.shell("awk '/^VmHWM/ { print $2 }' /proc/" + process.pid() + "/status");
            return Double.parseDouble(kilobytes) * 1024 / 1e6;
        }

        @Override
        public void close() {
            process.destroy();
            process.onExit().join();
        }
    }

    /** Starts {@code serve} on new data. */
    Served serve() {
        int port = Ports.free();
        Process process = start("serve --http-port 0 --kafka-port " + port + " --data-dir data-" + port);
        BufferedReader out = process.inputReader(StandardCharsets.UTF_8);
        String dashboard = lineWith(out, "Dashboard: ").substring("Dashboard: ".length());
        return new Served(process, new Cluster(Ports.LOOPBACK + ":" + port), dashboard, out);
    }

    private static String lineWith(BufferedReader out, String text) {
        return out.lines()
                .filter(line -> line.contains(text))
                .findFirst()
                .orElseThrow(() -> new IllegalStateException("serve ended before it printed " + text));
    }

    /** Starts a command whose words are set apart by blanks. */
    Process start(String command) {
        try {
            return new ProcessBuilder("bash", "-c", "exec \"$0\" " + command, launcher())
                    .directory(folder.toFile())
                    .redirectError(ProcessBuilder.Redirect.DISCARD)
                    .start();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Runs one to its end, behind a prefix such as taskset. */
    public Times time(String prefix, String command) {
        String timed = "LC_NUMERIC=C TIMEFORMAT='%R %U %S'; time " + prefix + " \"$0\" " + command
                + " >/dev/null 2>log || { cat log; exit 1; }";
        double[] times = Arrays.stream(
                        Release.shell("cd \"$1\" && bash -c \"$2\" \"$3\"", folder.toString(), timed, launcher())
                                .strip()
                                .split(" "))
                .mapToDouble(Double::parseDouble)
                .toArray();
        return new Times(times[0], times[1] + times[2]);
    }

    private String launcher() {
        return checkout.resolve("vnstream").toString();
    }
}
