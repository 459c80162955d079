package org.vnstream.benchmarks.pipeline;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.vnstream.app.broker.Ports;
import org.vnstream.schemas.Cluster;

/** What only a process of its own can show, started by the launcher as a user would. Memory is read as Linux gives it. */
record Launched(Path folder) {
    /** The most resident memory of {@code serve}, in MB, over a run that is sent as fast as it takes it. */
    long peakMegabytesOfServe(Load load, long events) throws IOException {
        int port = Ports.free();
        Process serve =
                start("serve", "--kafka-port", "" + port, "--http-port", "0").start();
        try (BufferedReader out = serve.inputReader(StandardCharsets.UTF_8)) {
            awaitLine(out, "Dashboard: ");
            load.sendAtOnce(new Cluster(Ports.LOOPBACK + ":" + port), "memory", events);
            awaitLine(out, " COMPLETE");
            return Files.readAllLines(Path.of("/proc/" + serve.pid() + "/status")).stream()
                    .filter(line -> line.startsWith("VmHWM"))
                    .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")) * 1024 / 1_000_000)
                    .sum();
        } finally {
            serve.destroy();
            serve.onExit().join();
        }
    }

    /** The median of three replays of 100 events, from start to exit. */
    double secondsOfSmallReplay() throws IOException {
        seconds("simulate", "--events", "100", "--output", "small.avro");
        double[] times = {
            seconds("replay", "small.avro"), seconds("replay", "small.avro"), seconds("replay", "small.avro")
        };
        Arrays.sort(times);
        return times[1];
    }

    private static void awaitLine(BufferedReader out, String text) {
        if (out.lines().noneMatch(line -> line.contains(text))) {
            throw new IllegalStateException("serve ended before it printed" + text);
        }
    }

    private double seconds(String... args) throws IOException {
        long began = System.nanoTime();
        if (start(args)
                        .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                        .start()
                        .onExit()
                        .join()
                        .exitValue()
                != 0) {
            throw new IllegalStateException("vnstream " + String.join(" ", args) + " failed");
        }
        return (System.nanoTime() - began) / 1e9;
    }

    private ProcessBuilder start(String... args) {
        List<String> command = new ArrayList<>(List.of(System.getProperty("vnstream.root") + "/vnstream"));
        command.addAll(List.of(args));
        return new ProcessBuilder(command).directory(folder.toFile()).redirectError(ProcessBuilder.Redirect.DISCARD);
    }
}
