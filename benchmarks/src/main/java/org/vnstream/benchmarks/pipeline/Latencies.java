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
 * Listens at the sink for the time from an event's sending to the first summary that holds it. Every new event of a
 * summary is given the wait of the oldest, so each figure is an upper bound.
 */
final class Latencies implements Consumer<Summary> {
    private final String run;
    private final TreeMap<Long, Long> eventsByMs = new TreeMap<>();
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
            eventsByMs.merge(Duration.between(oldest, Instant.now()).toMillis(), fitted - seen, Long::sum);
            seen = fitted;
        }
        if (summary.getState() == RunState.COMPLETE) {
            complete.complete(summary);
        }
    }

    /** Waits for the run's end, and gives the time within which that share of its events arrived. */
    long quantileMs(double share) {
        long wanted = (long) Math.ceil(share * complete.join().getEvents().getFitted());
        long events = 0;
        for (Map.Entry<Long, Long> step : eventsByMs.entrySet()) {
            events += step.getValue();
            if (events >= wanted) {
                return step.getKey();
            }
        }
        throw new IllegalStateException("the summaries hold fewer events than the run");
    }
}
