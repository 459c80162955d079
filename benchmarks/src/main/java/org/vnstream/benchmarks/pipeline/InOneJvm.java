package org.vnstream.benchmarks.pipeline;

import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.vnstream.app.broker.Ports;
import org.vnstream.app.station.Station;
import org.vnstream.avro.RunState;
import org.vnstream.avro.Summary;
import org.vnstream.avro.SummaryKind;
import org.vnstream.benchmarks.Rows;
import org.vnstream.producer.publish.StopSignal;
import org.vnstream.schemas.Cluster;
import org.vnstream.schemas.Defaults;
import org.vnstream.schemas.TopicLayout;
import org.vnstream.sink.HttpOptions;

/** Broker, processor and sink in this JVM, started anew for each measurement. */
record InOneJvm(Path folder) {
    private static final int ROUNDS = 3;
    private static final Duration LIVE_RUN = Duration.ofSeconds(60);

    /** In events a second. */
    record Rates(double pipeline, double passThrough) {
        double ratio() {
            return pipeline / passThrough;
        }
    }

    /** What a backlog took: CPU seconds from the processor's start, and the heap still in use at the end. */
    record Cost(double microsPerEvent, double megabytes) {}

    /** Prints the round with the median ratio. */
    Rates median(String name, Load load, long events, int threads, double target) {
        List<Rates> rounds = Stream.generate(() -> round(load, events, threads))
                .limit(ROUNDS)
                .sorted(Comparator.comparingDouble(Rates::ratio))
                .toList();
        Rates median = rounds.get(ROUNDS / 2);
        Rows.print(
                "%s: pipeline %,.0f events/s, pass-through %,.0f, ratio %.2f (%.2f to %.2f in %d rounds); %s",
                name,
                median.pipeline(),
                median.passThrough(),
                median.ratio(),
                rounds.get(0).ratio(),
                rounds.get(ROUNDS - 1).ratio(),
                ROUNDS,
                Rows.atLeast(median.ratio(), target));
        return median;
    }

    Rates round(Load load, long events, int threads) {
        try (Station station = connected()) {
            load.sendAtOnce(station.cluster(), "backlog", events, Load.BACKLOG_RATE_HZ);
            Backlog backlog = new Backlog(station.cluster(), events);
            double passThrough = backlog.rateOfPassThrough(folder, threads);
            startPipeline(station, threads, summary -> {});
            return new Rates(backlog.rateOf(station.cluster().processorGroup()), passThrough);
        }
    }

    /** Works off a run whose collision times have the given rate, up to its last summary. */
    Cost cost(Load load, long events, double rateHz) {
        try (Station station = connected()) {
            load.sendAtOnce(station.cluster(), "backlog", events, rateHz);
            long heapBefore = liveHeap();
            Duration before = cpu();
            CompletableFuture<Summary> complete = new CompletableFuture<>();
            startPipeline(station, 2, summary -> {
                if (summary.getKind() == SummaryKind.RUN && summary.getState() == RunState.COMPLETE) {
                    complete.complete(summary);
                }
            });
            complete.join();
            return new Cost(cpu().minus(before).toNanos() / 1e3 / events, (liveHeap() - heapBefore) / 1e6);
        }
    }

    /** Prints how long marked events take from sending to the sink, with the producer on the same cores. */
    void latency(Load load, double rateHz) {
        try (Station station = connected()) {
            Latencies latencies = new Latencies("live");
            startPipeline(station, 2, latencies);
            station.awaitProcessor(new StopSignal());
            double reached = load.sendLive(station.cluster(), "live", rateHz, LIVE_RUN, latencies::mark);
            double[] seconds = latencies.seconds();
            double most = seconds[(int) Math.ceil(0.99 * seconds.length) - 1];
            Rows.print(
                    "latency of %d marked events at %,.0f events/s (%,.0f asked for): half within %.2f s, 99%% within %.2f s; %s",
                    seconds.length, reached, rateHz, seconds[seconds.length / 2], most, Rows.atMost(most, 1));
        }
    }

    private static Duration cpu() {
        return ProcessHandle.current().info().totalCpuDuration().orElseThrow();
    }

    private static long liveHeap() {
        ManagementFactory.getMemoryMXBean().gc();
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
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
}
