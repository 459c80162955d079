package org.vnstream.benchmarks.pipeline;

import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.vnstream.app.broker.Ports;
import org.vnstream.app.station.Station;
import org.vnstream.avro.RunState;
import org.vnstream.avro.Summary;
import org.vnstream.avro.SummaryKind;
import org.vnstream.producer.publish.StopSignal;
import org.vnstream.schemas.Cluster;
import org.vnstream.schemas.Defaults;
import org.vnstream.schemas.TopicLayout;
import org.vnstream.sink.HttpOptions;

/** Broker, processor and sink in this JVM, started anew for each measurement. */
record InOneJvm(Path folder) {
    private static final int THREADS = 2;
    private static final Duration LIVE_RUN = Duration.ofSeconds(40);

    /** What a backlog took: CPU seconds from the processor's start, and the heap still in use at the end. */
    record Cost(double microsPerEvent, double megabytes) {}

    /** The events a second with which it works off a backlog. */
    double pipelineRate(Load load, long events) {
        try (Station station = connected()) {
            load.sendAtOnce(station.cluster(), "backlog", events, Load.BACKLOG_RATE_HZ);
            startPipeline(station, summary -> {});
            return new Backlog(station.cluster(), events)
                    .rateOf(station.cluster().processorGroup());
        }
    }

    double passThroughRate(Load load, long events) {
        try (Station station = connected()) {
            load.sendAtOnce(station.cluster(), "backlog", events, Load.BACKLOG_RATE_HZ);
            return new Backlog(station.cluster(), events).rateOfPassThrough(folder, THREADS);
        }
    }

    /** Works off a run whose collision times have the given rate, up to its last summary. */
    Cost cost(Load load, long events, double rateHz) {
        try (Station station = connected()) {
            load.sendAtOnce(station.cluster(), "backlog", events, rateHz);
            long heapBefore = liveHeap();
            Duration before = cpu();
            CompletableFuture<Summary> complete = new CompletableFuture<>();
            startPipeline(station, summary -> {
                if (summary.getKind() == SummaryKind.RUN && summary.getState() == RunState.COMPLETE) {
                    complete.complete(summary);
                }
            });
            complete.join();
            return new Cost(cpu().minus(before).toNanos() / 1e3 / events, (liveHeap() - heapBefore) / 1e6);
        }
    }

    /** The seconds within which 99% of the marked events get from the producer, on the same cores, to the sink. */
    double latency(Load load, double rateHz) {
        try (Station station = connected()) {
            Latencies latencies = new Latencies("live");
            startPipeline(station, latencies);
            station.awaitProcessor(new StopSignal());
            load.sendLive(station.cluster(), "live", rateHz, LIVE_RUN, latencies::mark);
            double[] seconds = latencies.seconds();
            return seconds[(int) Math.ceil(0.99 * seconds.length) - 1];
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

    private static void startPipeline(Station station, Consumer<Summary> listener) {
        station.monitor();
        station.startSink(new HttpOptions(Ports.LOOPBACK, 0, null, false), List.of(), List.of(), listener);
        station.startProcessor(THREADS, Defaults.settings());
    }
}
