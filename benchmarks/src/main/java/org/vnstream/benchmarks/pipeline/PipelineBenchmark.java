package org.vnstream.benchmarks.pipeline;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Utils;
import org.vnstream.analysis.RunAnalysis;
import org.vnstream.app.broker.Ports;
import org.vnstream.app.station.Station;
import org.vnstream.avro.Summary;
import org.vnstream.benchmarks.real.AnalysisCost;
import org.vnstream.benchmarks.real.Workload;
import org.vnstream.producer.publish.StopSignal;
import org.vnstream.schemas.Cluster;
import org.vnstream.schemas.Defaults;
import org.vnstream.schemas.TopicLayout;
import org.vnstream.sink.HttpOptions;

/** The pipeline beside a pass-through of the same records, then its latency, memory and start-up. It needs 4 GB of disk. */
public final class PipelineBenchmark {
    private static final long EVENTS = 400_000;
    private static final long REAL_EVENTS = 60_000;
    private static final int ROUNDS = 3;
    private static final Duration LIVE_RUN = Duration.ofSeconds(30);

    private final Load bare = new Load(Workload.bare());
    private final Path folder;

    private record Rates(double pipeline, double passThrough) {
        double ratio() {
            return pipeline / passThrough;
        }
    }

    private PipelineBenchmark(Path folder) {
        this.folder = folder;
    }

    public static void main(String[] args) throws IOException {
        Path folder = Files.createTempDirectory("vnstream-benchmark-");
        try {
            PipelineBenchmark benchmark = new PipelineBenchmark(folder);
            if (List.of(args).equals(List.of("--real"))) {
                benchmark.runReal();
            } else {
                benchmark.run();
            }
        } finally {
            Utils.delete(folder.toFile());
        }
    }

    private void run() throws IOException {
        print(
                "%d cores, Java %d, %s kernel. Broker, processor and sink share one JVM.",
                Runtime.getRuntime().availableProcessors(), Runtime.version().feature(), RunAnalysis.kernel());
        // The first round only lets the compiler do its work.
        round(bare, EVENTS, 1);
        double top = 0;
        int topThreads = 1;
        for (int threads = 1; threads <= 2; threads++) {
            Rates median = median(threads + " thread(s)", bare, EVENTS, threads);
            if (median.pipeline() > top) {
                top = median.pipeline();
                topThreads = threads;
            }
        }
        latency(top / 2, topThreads);
        Launched launched = new Launched(folder);
        print("replay of 100 events, start to exit: %.1f s", launched.secondsOfSmallReplay());
        print("serve at its top rate: %d MB resident at most", launched.peakMegabytesOfServe(bare, 2 * EVENTS));
    }

    private void runReal() {
        Workload real = Workload.real();
        AnalysisCost cost = AnalysisCost.of(real);
        print(
                "analysis with sums and checks: %.0f us, Q-vector loop: %.1f us, ratio %.1f; target: 3 or less",
                cost.analysisMicros(), cost.loopMicros(), cost.ratio());
        round(new Load(real), REAL_EVENTS, 2);
        Rates plain = median("2 threads", new Load(real), REAL_EVENTS, 2);
        real.settings().setPacked(true);
        Rates packed = median("2 threads, packed", new Load(real), REAL_EVENTS, 2);
        print("packed / plain: %.2f; target: 1.5 or more", packed.pipeline() / plain.pipeline());
    }

    private Rates median(String name, Load load, long events, int threads) {
        List<Rates> rounds = Stream.generate(() -> round(load, events, threads))
                .limit(ROUNDS)
                .sorted(Comparator.comparingDouble(Rates::ratio))
                .toList();
        Rates median = rounds.get(ROUNDS / 2);
        print(
                "%s: pipeline %,.0f events/s, pass-through %,.0f, ratio %.2f (%.2f to %.2f in %d rounds); target on 2 threads: 0.5 or more",
                name,
                median.pipeline(),
                median.passThrough(),
                median.ratio(),
                rounds.get(0).ratio(),
                rounds.get(ROUNDS - 1).ratio(),
                ROUNDS);
        return median;
    }

    private Rates round(Load load, long events, int threads) {
        try (Station station = connected()) {
            load.sendAtOnce(station.cluster(), "backlog", events);
            Backlog backlog = new Backlog(station.cluster(), events);
            double passThrough = backlog.rateOfPassThrough(folder, threads);
            startPipeline(station, threads, summary -> {});
            return new Rates(backlog.rateOf(station.cluster().processorGroup()), passThrough);
        }
    }

    private void latency(double rateHz, int threads) {
        try (Station station = connected()) {
            Latencies latencies = new Latencies("live");
            startPipeline(station, threads, latencies);
            station.awaitProcessor(new StopSignal());
            double reached = bare.sendLive(station.cluster(), "live", rateHz, LIVE_RUN);
            print(
                    "latency at %,.0f events/s (%,.0f asked for): half within %d ms, 99%% within %d ms, all within %d ms",
                    reached, rateHz, latencies.quantileMs(0.5), latencies.quantileMs(0.99), latencies.quantileMs(1));
        }
    }

    private static Station connected() {
        Station station = new Station(null);
        station.connect(new Cluster(station.startBroker(0, Map.of())), TopicLayout.DEFAULT);
        return station;
    }

    private static void startPipeline(Station station, int threads, Consumer<Summary> listener) {
        station.monitor();
        station.startSink(new HttpOptions(Ports.LOOPBACK, 0, null, false), List.of(), List.of(), listener);
        station.startProcessor(threads, Defaults.settings());
    }

    @SuppressWarnings("AnnotateFormatMethod")
    private static void print(String format, Object... values) {
        System.out.println(String.format(Locale.ROOT, format, values));
    }
}
