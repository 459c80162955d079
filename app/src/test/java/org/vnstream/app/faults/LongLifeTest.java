package org.vnstream.app.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.vnstream.app.broker.Ports;
import org.vnstream.app.rig.Child;
import org.vnstream.app.rig.Http;
import org.vnstream.app.rig.Published;
import org.vnstream.app.rig.Runs;
import org.vnstream.avro.Event;
import org.vnstream.producer.publish.RunSender;
import org.vnstream.producer.simulation.SimulationSettings;
import org.vnstream.schemas.Cluster;
import org.vnstream.schemas.Defaults;

/** A day's run has some 10,000 windows, and a week has some 100 runs. Here come ten times as many of each. */
@Tag("long")
class LongLifeTest {
    private static final int STEPS = 10;
    private static final int WINDOWS_IN_A_STEP = 10_000;
    private static final int RUNS_IN_A_STEP = 100;

    @Test
    void memoryLevelsOffUnderAFixedHeap(@TempDir Path folder) throws IOException {
        assumeTrue(Files.exists(Path.of("/proc/self/status")), "resident memory is read as Linux gives it");
        int port = Ports.free();
        Cluster cluster = new Cluster(Ports.LOOPBACK + ":" + port);
        // The heap is all resident from the start, so a leak in it ends the process and growth is outside it.
        List<String> fixedHeap = List.of(
                "-Xms384m", "-Xmx384m", "-XX:+AlwaysPreTouch", "-XX:+ExitOnOutOfMemoryError", "-XX:+UseParallelGC");
        try (Child serve = Child.vnstream(
                folder,
                Map.of("MALLOC_ARENA_MAX", "2"),
                fixedHeap,
                "serve",
                "--http-port 0 --partitions 2 --kafka-port",
                port)) {
            Http sink = new Http(serve.awaitLine("Dashboard: "));
            Event event = Runs.events(
                            "long", SimulationSettings.builder().events(1).multiplicity(50), Instant.EPOCH)
                    .get(0);
            List<Long> residentMb = new ArrayList<>();
            try (RunSender longRun = RunSender.open(cluster, 2, "long", Defaults.settings())) {
                for (int step = 0; step < STEPS; step++) {
                    for (int run = 0; run < RUNS_IN_A_STEP; run++) {
                        sendShortRun(cluster, "short-" + step + "-" + run);
                    }
                    for (int window = 0; window < WINDOWS_IN_A_STEP; window++) {
                        event.setTime(Instant.ofEpochSecond(10 * longRun.sent()));
                        longRun.send(event);
                    }
                    String lastWindow = "/api/runs/long/windows?from=" + event.getTime();
                    Published.eventually(() -> assertThat(sink.json(lastWindow)).hasSize(1));
                    residentMb.add(residentMb(serve));
                }
                longRun.end(null);
            }
            Published.eventually(
                    () -> assertThat(sink.json("/api/runs/long").get("state").asText())
                            .isEqualTo("COMPLETE"));
            assertThat(sink.json("/api/runs/long").at("/events/fitted").asLong())
                    .isEqualTo(STEPS * WINDOWS_IN_A_STEP);
            assertThat(sink.json("/api/runs/short-9-99").get("state").asText()).isEqualTo("COMPLETE");
            System.out.println("Resident MB after each step: " + residentMb);
            assertThat(residentMb.get(STEPS - 1)).as(residentMb::toString).isLessThan((long)
                    (1.05 * Collections.max(residentMb.subList(0, STEPS / 2))));
        }
    }

    private static void sendShortRun(Cluster cluster, String name) {
        try (RunSender sender = RunSender.open(cluster, 2, name, Runs.everything())) {
            Runs.events(name, 10, Instant.EPOCH).forEach(sender::send);
            sender.end(null);
        }
    }

    private static long residentMb(Child child) throws IOException {
        return Files.readAllLines(Path.of("/proc/" + child.pid() + "/status")).stream()
                .filter(line -> line.startsWith("VmRSS"))
                .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")) / 1024)
                .sum();
    }
}
