package org.vnstream.benchmarks.pipeline;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.Node;
import org.vnstream.benchmarks.Release;
import org.vnstream.benchmarks.Rows;
import org.vnstream.producer.publish.StopSignal;
import org.vnstream.schemas.Cluster;
import org.vnstream.schemas.Topics;

/** The commands' costs beside those of the first release, with the options that both have. */
final class AgainstRelease {
    private static final String PHYSICS =
            " --eta-gap 0.4 --pt-bins 0.2,0.4,0.6,0.8,1,1.5,2,5 --eta-bins=-0.8,-0.4,0,0.4,0.8"
                    + " --classes centrality:0,5,10,20,30,40,50,60 --symmetric-cumulants --unfold";
    private static final int FEW = 20_000;
    private static final int MANY = 100_000;
    private static final Duration WARM_UP = Duration.ofSeconds(60);
    private static final Duration SETTLING = Duration.ofSeconds(10);
    private static final Duration MINUTE = Duration.ofMinutes(1);
    private static final List<String> RESULTS = List.of(Topics.SUMMARIES, Topics.ALERTS, Topics.RUNS, Topics.REJECTED);

    private final Launched ours;
    private final Launched release;

    /** In a minute: CPU seconds, and MB of results. */
    private record Minute(double cpu, double results) {}

    private record Serving(Minute busy, Minute idle) {}

    AgainstRelease(Path folder) {
        ours = new Launched(Release.ROOT, folder);
        release = new Launched(Release.checkout(), folder);
    }

    void replay() throws IOException {
        release.time("", "simulate --preset pbpb --output few.avro --events " + FEW);
        release.time("", "simulate --preset pbpb --output many.avro --events " + MANY);
        // The launcher may have to build first.
        ours.time("", "--version");
        row("CPU for a further event of replay, us", furtherMicros(ours), furtherMicros(release), 0.6);
        String analyse = "analyse many.avro many.avro many.avro" + PHYSICS;
        double one = ours.time("taskset -c 0", analyse).wall();
        double two = ours.time("taskset -c 0,1", analyse).wall();
        Rows.print(
                "analyse of %,d events, start to exit: %.1f s on one core and %.1f s on two, ratio %.2f; %s",
                3 * MANY, one, two, one / two, Rows.atLeast(one / two, 1.7));
    }

    void serve() throws IOException {
        Serving now = serving(ours);
        Serving then = serving(release);
        row("CPU of serve at 250 Hz with 8 classes, s a minute", now.busy.cpu, then.busy.cpu, 0.5);
        row("CPU of serve when idle, s a minute", now.idle.cpu, then.idle.cpu, 0.5);
        row("result topics at 250 Hz, fits aside, MB a minute", now.busy.results, then.busy.results, 0.25);
    }

    private static double furtherMicros(Launched launched) throws IOException {
        return 1e6
                * (launched.time("", "replay many.avro" + PHYSICS).cpu()
                        - launched.time("", "replay few.avro" + PHYSICS).cpu())
                / (MANY - FEW);
    }

    private static Serving serving(Launched launched) throws IOException {
        try (Launched.Served served = launched.serve("")) {
            Process producer = launched.start(
                    "",
                    "simulate --preset pbpb --run r --event-rate 250 --speed 1x --duration 1h --bootstrap-server "
                            + served.cluster().bootstrapServers() + PHYSICS);
            Minute busy;
            try {
                busy = minute(served, WARM_UP);
                if (!producer.isAlive()) {
                    throw new IOException("the producer has ended");
                }
            } finally {
                producer.destroy();
                producer.onExit().join();
            }
            return new Serving(busy, minute(served, SETTLING));
        }
    }

    private static Minute minute(Launched.Served served, Duration after) {
        StopSignal never = new StopSignal();
        never.await(after);
        Minute start = sofar(served);
        never.await(MINUTE);
        Minute end = sofar(served);
        return new Minute(end.cpu - start.cpu, end.results - start.results);
    }

    private static Minute sofar(Launched.Served served) {
        Cluster cluster = served.cluster();
        try (Admin admin = cluster.admin()) {
            List<Integer> brokers = cluster.await(admin.describeCluster().nodes(), "list the brokers").stream()
                    .map(Node::id)
                    .toList();
            long bytes = cluster.await(admin.describeLogDirs(brokers).allDescriptions(), "read sizes").values().stream()
                    .flatMap(folders -> folders.values().stream())
                    .flatMap(logs -> logs.replicaInfos().entrySet().stream())
                    .filter(log -> RESULTS.contains(log.getKey().topic()))
                    .mapToLong(log -> log.getValue().size())
                    .sum();
            return new Minute(served.cpuSeconds(), bytes / 1e6);
        }
    }

    private static void row(String name, double now, double then, double target) {
        Rows.print(
                "%s: %.1f, and %.1f in the release, ratio %.2f; %s",
                name, now, then, now / then, Rows.atMost(now / then, target));
    }
}
