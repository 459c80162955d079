package org.vnstream.benchmarks.pipeline;

import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.vnstream.avro.RunState;
import org.vnstream.avro.Summary;
import org.vnstream.avro.SummaryKind;

/**
 * Listens at the sink for the time from an event's sending to the first summary that holds it. The new events of a
 * summary are taken as sent evenly from the oldest to the newest, as the load sends them.
 */
final class Latencies implements Consumer<Summary> {
    private final String run;
    private final TreeMap<Long, Double> eventsByMs = new TreeMap<>();
    private final CompletableFuture<Summary> complete = new CompletableFuture<>();
    private long seen;

    Latencies(String run) {
        this.run = run;
    }

    @Override
    public void accept(Summary summary) {
        if (summary.getKind() != SummaryKind.RUN || !summary.getRun().equals(run)) {
            return;
        }
        Instant oldest = summary.getActivity().getOldestNewSent();
        if (oldest != null) {
            long fitted = summary.getEvents().getFitted();
            Instant now = Instant.now();
            long longestMs = Duration.between(oldest, now).toMillis();
            long shortestMs =
                    Duration.between(summary.getActivity().getLastSent(), now).toMillis();
            for (long ms = shortestMs; ms <= longestMs; ms++) {
                eventsByMs.merge(ms, (double) (fitted - seen) / (longestMs - shortestMs + 1), Double::sum);
            }
            seen = fitted;
        }
        if (summary.getState() == RunState.COMPLETE) {
            complete.complete(summary);
        }
    }

    /** Waits for the run's end, and gives the time within which that share of its events arrived. */
    long quantileMs(double share) {
        double wanted = share * complete.join().getEvents().getFitted();
        double events = 0;
        for (Map.Entry<Long, Double> step : eventsByMs.entrySet()) {
            events += step.getValue();
            if (events >= wanted) {
                return step.getKey();
            }
        }
        return eventsByMs.lastKey();
    }
}
