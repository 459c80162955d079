package org.vnstream.app.station;

import java.util.OptionalDouble;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.vnstream.app.output.Progress;
import org.vnstream.avro.Event;
import org.vnstream.avro.RunSettings;
import org.vnstream.avro.RunState;
import org.vnstream.formats.EventSource;
import org.vnstream.monitor.quality.JudgedRun;
import org.vnstream.producer.publish.NamedEvents;
import org.vnstream.producer.publish.Pace;
import org.vnstream.producer.publish.RunSender;
import org.vnstream.producer.publish.StopSignal;
import org.vnstream.schemas.VnstreamException;
import org.vnstream.sink.report.Series;

/**
 * Takes one run from its source through Kafka, and waits for its summary.
 *
 * @param speed a multiple of the pace of the collision times, or {@link Pace#MAX}
 * @param stopEndsRun whether a stop is the run's natural end, and not an interruption
 */
public record RunDelivery(Station station, String run, RunSettings settings, double speed, boolean stopEndsRun) {
    /** What a partition of a temporary broker keeps, so that a run of any length fits on the disk. */
    public static final long TEMPORARY_RETENTION_BYTES = 256L * 1024 * 1024;

    /** How far the producer may be ahead of a processor in this process: well inside that retention. */
    private static final long MOST_LEAD_BYTES = TEMPORARY_RETENTION_BYTES / 2;

    /**
     * How it went.
     *
     * @param result null if it was not waited for
     * @param windows those of the class "all", as far as they are known
     * @param failure why the run stops short of its source
     */
    public record Outcome(
            long sent,
            @Nullable JudgedRun result,
            Series windows,
            @Nullable String failure) {
        /** Fails, with the cause, unless the whole source was sent and, as far as is known, accounted for. */
        public void requireComplete() {
            if (failure != null) {
                throw new VnstreamException(failure);
            }
            if (result != null && result.summary().getState() != RunState.COMPLETE) {
                throw new VnstreamException("the run is incomplete. "
                        + String.join(" ", result.summary().getWarnings()));
            }
        }
    }

    /** Sends the run, whose events must be named and timed, and does not wait for the processor. */
    public Outcome send(EventSource events, StopSignal stop, Progress progress) {
        return feed(events, stop, progress, sender -> {});
    }

    /** Sends the run, and waits until the processor has accounted for it. */
    public Outcome sendAndWait(EventSource events, StopSignal stop, Progress progress) {
        try (RunFollower follower = new RunFollower(station, run)) {
            Outcome sent = feed(events, stop, progress, sender -> {
                while (station.hasProcessor() && leadBytes(sender, follower) > MOST_LEAD_BYTES && !stop.isStopped()) {
                    follower.poll();
                }
            });
            follower.resetPatience();
            // After a stop the summary of what was sent is still worth a wait, if it is sure to come soon.
            while (follower.result().isEmpty() && (station.hasProcessor() || !stop.isStopped())) {
                follower.poll();
                progress.update(
                        follower.accounted(),
                        () -> OptionalDouble.of((double) follower.accounted() / Math.max(1, sent.sent())));
            }
            boolean gaveUp = follower.result().isEmpty() && sent.failure() == null && !stopEndsRun;
            return new Outcome(
                    sent.sent(),
                    follower.result().orElse(null),
                    follower.series,
                    gaveUp ? "interrupted before the summary came" : sent.failure());
        }
    }

    private Outcome feed(EventSource events, StopSignal stop, Progress progress, Consumer<RunSender> afterEach) {
        Pace pace = new Pace(speed);
        boolean keepsToTheClock = events instanceof NamedEvents named && named.keepsToTheClock();
        try (RunSender sender =
                RunSender.open(station.cluster(), station.topics().partitions(), run, settings)) {
            String failure = null;
            try {
                for (Event event = events.next(); event != null; event = events.next()) {
                    boolean paced = keepsToTheClock || sender.hasSaneTime(event);
                    if (paced ? !pace.awaitTurn(event.getTime(), stop) : stop.isStopped()) {
                        failure = stopEndsRun ? null : "interrupted after " + sender.sent() + " events";
                        break;
                    }
                    sender.send(event);
                    progress.update(sender.sent(), events::progress);
                    afterEach.accept(sender);
                }
            } catch (VnstreamException e) {
                failure = e.getMessage();
            }
            sender.end(failure);
            return new Outcome(sender.sent(), null, Series.forReport(), failure);
        }
    }

    private static double leadBytes(RunSender sender, RunFollower follower) {
        return sender.sentBytes() * (1 - (double) follower.accounted() / sender.sent());
    }
}
