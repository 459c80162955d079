package org.vnstream.sink.metrics;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.Activity;
import org.vnstream.avro.EventStatus;
import org.vnstream.avro.Summary;
import org.vnstream.sink.history.HistoryWriter;
import org.vnstream.sink.history.NewRecords;

/** Events, fit time and latency over all runs, from the difference between one run summary and the next. */
public final class ThroughputMeters {
    private final Map<String, Counter> events = new HashMap<>();
    private final Counter fitSeconds;
    private final Timer latency;

    public ThroughputMeters(MeterRegistry registry) {
        for (EventStatus status : EventStatus.values()) {
            Counter counter = Counter.builder("vnstream.events")
                    .description("Events of all runs, by the status of their fit")
                    .tag("status", status.name())
                    .register(registry);
            events.put(status.name(), counter);
        }
        fitSeconds = Counter.builder("vnstream.fit.seconds")
                .description("Time that the processors spent analysing those events")
                .register(registry);
        latency = Timer.builder("vnstream.latency")
                .description("From the sending of the oldest new event in a run summary to its arrival in the sink")
                .serviceLevelObjectives(LongStream.of(100, 250, 400, 500, 750, 1000, 2500, 5000, 15_000, 60_000)
                        .mapToObj(Duration::ofMillis)
                        .toArray(Duration[]::new))
                .register(registry);
    }

    public void count(NewRecords added) {
        Map<String, Summary> before = new HashMap<>(added.replaced());
        for (Summary summary : added.summaries()) {
            if (HistoryWriter.isOverall(summary)) {
                count(summary, before.put(summary.getRun(), summary));
            }
        }
    }

    private void count(Summary now, @Nullable Summary before) {
        events.forEach((status, counter) ->
                counter.increment((double) Math.max(0, eventsOf(now, status) - eventsOf(before, status))));
        fitSeconds.increment(Math.max(0, fitSecondsOf(now) - fitSecondsOf(before)));
        Activity activity = now.getActivity();
        if (activity != null && activity.getOldestNewSent() != null) {
            Duration taken = Duration.between(activity.getOldestNewSent(), Instant.now());
            latency.record(taken.isNegative() ? Duration.ZERO : taken); // the sender has its own clock
        }
    }

    private static long eventsOf(@Nullable Summary summary, String status) {
        return summary == null ? 0 : summary.getStatuses().getOrDefault(status, 0L);
    }

    private static double fitSecondsOf(@Nullable Summary summary) {
        return summary == null || summary.getActivity() == null
                ? 0
                : summary.getActivity().getFitSeconds();
    }
}
