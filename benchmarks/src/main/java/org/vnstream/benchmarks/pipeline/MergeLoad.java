package org.vnstream.benchmarks.pipeline;

import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.vnstream.analysis.RunAnalysis;
import org.vnstream.analysis.event.AnalysedEvent;
import org.vnstream.analysis.sums.Sums;
import org.vnstream.analysis.sums.SumsCodec;
import org.vnstream.app.broker.Ports;
import org.vnstream.app.station.Station;
import org.vnstream.avro.SummaryKind;
import org.vnstream.avro.state.PartialSums;
import org.vnstream.avro.state.PartitionPassed;
import org.vnstream.avro.state.RunOpening;
import org.vnstream.benchmarks.Rows;
import org.vnstream.benchmarks.real.Workload;
import org.vnstream.monitor.RunPlan;
import org.vnstream.producer.publish.StopSignal;
import org.vnstream.schemas.Cluster;
import org.vnstream.schemas.Defaults;
import org.vnstream.schemas.RecordCodec;
import org.vnstream.schemas.TopicLayout;
import org.vnstream.sink.HttpOptions;

/** Feeds the one thread that merges a run what 32 partitions would send it at 50 kHz, without fitting those events. */
final class MergeLoad {
    private static final int PARTITIONS = 32;
    private static final long ROUND_MS = 250;

    /** Of one partition in one round. */
    private static final int EVENTS = (int) (Load.BACKLOG_RATE_HZ * ROUND_MS / 1000 / PARTITIONS) + 1;

    private static final int ROUNDS = 160;
    private static final double MOST_BEHIND_SECONDS = 2;
    private static final byte[] RUN = "r".getBytes(StandardCharsets.UTF_8);

    private final RunPlan plan;

    /** By the class that they are of, some different sums of a round. */
    private final List<List<Sums>> rounds = new ArrayList<>();

    private final List<List<byte[]>> encoded;
    private final AtomicLong published = new AtomicLong();
    private long sent;

    MergeLoad(Workload workload) {
        plan = RunPlan.of(workload.settings());
        RunAnalysis analysis = plan.analysis();
        for (int first = 0; first + EVENTS <= workload.pool().size(); first += EVENTS) {
            List<Sums> byClass = analysis.classNames().stream()
                    .map(name -> analysis.emptySums())
                    .toList();
            workload.pool().subList(first, first + EVENTS).forEach(event -> {
                AnalysedEvent analysed = analysis.analyse(event);
                analysis.add(analysed, byClass.get(analysed.classIndex()));
            });
            rounds.add(byClass);
        }
        encoded = rounds.stream()
                .map(byClass ->
                        byClass.stream().map(sums -> SumsCodec.encode(sums, 0)).toList())
                .toList();
    }

    /** The first half only lets the compiler do its work. */
    void measure() {
        try (Station station = new Station(null)) {
            station.connect(
                    new Cluster(station.startBroker(0, Map.of())), TopicLayout.DEFAULT.withPartitions(PARTITIONS));
            station.monitor();
            station.startSink(new HttpOptions(Ports.LOOPBACK, 0, null, false), List.of(), List.of(), summary -> {
                if (summary.getKind() == SummaryKind.RUN && summary.getClass$().equals("all")) {
                    published.set(summary.getEvents().getFitted());
                }
            });
            station.startProcessor(1, Defaults.settings());
            station.awaitProcessor(new StopSignal());
            String topic = station.cluster().processorGroup() + "-partials-repartition";
            try (Producer<byte[], byte[]> producer = station.cluster().producer()) {
                for (int partition = 0; partition < PARTITIONS; partition++) {
                    send(producer, topic, new RunOpening(partition, plan.settings(), true, false, now(), null));
                }
                feed(producer, topic);
                double cpuBefore = threadSeconds();
                long beganMs = now();
                long before = sent;
                feed(producer, topic);
                double seconds = (double) (now() - beganMs) / 1000;
                double cores = (threadSeconds() - cpuBefore) / seconds;
                double behind = (double) (sent - published.get()) / Load.BACKLOG_RATE_HZ;
                Rows.print(
                        "merging %d partitions at %,.0f events/s: %.1f s behind at the end, on %.2f of a core; %s",
                        PARTITIONS,
                        (double) (sent - before) / seconds,
                        behind,
                        cores,
                        behind > MOST_BEHIND_SECONDS ? "it has not kept up, MISSED" : Rows.atMost(cores, 0.5));
            }
        }
    }

    private void feed(Producer<byte[], byte[]> producer, String topic) {
        long beganMs = now();
        for (int round = 0; round < ROUNDS; round++) {
            new StopSignal().await(Duration.ofMillis(Math.max(0, beganMs + round * ROUND_MS - now())));
            long nowMs = now();
            for (int partition = 0; partition < PARTITIONS; partition++) {
                int kind = (round + partition) % rounds.size();
                for (int classIndex = 0; classIndex < rounds.get(kind).size(); classIndex++) {
                    long events = plan.analysis().events(rounds.get(kind).get(classIndex));
                    ByteBuffer sums = ByteBuffer.wrap(encoded.get(kind).get(classIndex));
                    long windowMs = plan.windowOf(nowMs);
                    if (events > 0) {
                        send(
                                producer,
                                topic,
                                new PartialSums(
                                        partition,
                                        windowMs,
                                        false,
                                        classIndex,
                                        events,
                                        sums,
                                        nowMs,
                                        nowMs,
                                        nowMs,
                                        0L,
                                        "vector"));
                    }
                    sent += events;
                }
                send(producer, topic, new PartitionPassed(partition, nowMs, true));
            }
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // What is lost shows as events that are behind.
    private static void send(Producer<byte[], byte[]> producer, String topic, SpecificRecord report) {
        producer.send(new ProducerRecord<>(topic, RUN, RecordCodec.encode(report)));
    }

    /** The CPU time of the processor's thread, which also does the idle rounds of all partitions. */
    private static double threadSeconds() {
        return Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> thread.getName().endsWith("-StreamThread-1")
                        && !thread.getName().contains("|"))
                .mapToDouble(
                        thread -> (double) ManagementFactory.getThreadMXBean().getThreadCpuTime(thread.getId()) / 1e9)
                .sum();
    }

    private static long now() {
        return System.currentTimeMillis();
    }
}
