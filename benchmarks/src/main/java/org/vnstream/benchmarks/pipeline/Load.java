package org.vnstream.benchmarks.pipeline;

import java.time.Duration;
import java.time.Instant;
import java.util.function.UnaryOperator;
import org.vnstream.avro.Event;
import org.vnstream.benchmarks.real.Workload;
import org.vnstream.producer.publish.CollisionClock;
import org.vnstream.producer.publish.Pace;
import org.vnstream.producer.publish.RunSender;
import org.vnstream.producer.publish.StopSignal;
import org.vnstream.schemas.Cluster;
import org.vnstream.schemas.FloatColumn;
import org.vnstream.schemas.TopicLayout;

/** Sends the events of a workload in turn. */
record Load(Workload workload) {
    /** ALICE's rate for Pb+Pb, as collision times. */
    static final double BACKLOG_RATE_HZ = 50_000;

    /** Sends a run as fast as Kafka takes it, with collision times of the given rate. */
    void sendAtOnce(Cluster cluster, String run, long events, double rateHz) {
        send(cluster, run, events, CollisionClock.fromZero(rateHz), Pace.MAX, event -> event);
    }

    /** Sends a run in real time. */
    void sendLive(Cluster cluster, String run, double rateHz, Duration length, UnaryOperator<Event> marker) {
        CollisionClock clock = CollisionClock.fromZero(rateHz).startingAt(Instant.now());
        send(cluster, run, clock.eventsBefore(length), clock, 1, marker);
    }

    private void send(
            Cluster cluster, String run, long events, CollisionClock clock, double speed, UnaryOperator<Event> marker) {
        Pace pace = new Pace(speed);
        StopSignal never = new StopSignal();
        try (RunSender sender = RunSender.open(cluster, TopicLayout.DEFAULT.partitions(), run, workload.settings())) {
            for (long number = 0; number < events; number++) {
                Event event =
                        workload.pool().get((int) (number % workload.pool().size()));
                event.setRun(run);
                // An event that comes round again would be taken for a duplicate.
                FloatColumn.values(event.getPhi())[0] = (event.getPhi().get(0) + 1e-3f) % 6;
                event.setNumber(number);
                event.setTime(clock.timeOf(number));
                pace.awaitTurn(event.getTime(), never);
                sender.send(marker.apply(event));
            }
            sender.end(null);
        }
    }
}
