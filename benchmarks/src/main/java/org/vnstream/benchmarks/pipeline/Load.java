package org.vnstream.benchmarks.pipeline;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.vnstream.avro.Event;
import org.vnstream.producer.publish.CollisionClock;
import org.vnstream.producer.publish.Pace;
import org.vnstream.producer.publish.RunSender;
import org.vnstream.producer.publish.StopSignal;
import org.vnstream.producer.simulation.SimulationSettings;
import org.vnstream.producer.simulation.Simulator;
import org.vnstream.schemas.Cluster;
import org.vnstream.schemas.Defaults;
import org.vnstream.schemas.TopicLayout;

/** Events of 1000 particles at the LHC-like point, with their truth. They are simulated beforehand and sent in turn. */
final class Load {
    /** ALICE's rate for Pb+Pb, as collision times. */
    private static final double BACKLOG_RATE_HZ = 50_000;

    private final List<Event> pool;

    Load() {
        Simulator simulator = new Simulator(SimulationSettings.builder()
                .flow(SimulationSettings.LHC_FLOW)
                .events(2000)
                .build());
        pool = Stream.generate(simulator::next).takeWhile(Objects::nonNull).toList();
    }

    /** Sends a run with the default settings, as fast as Kafka takes it. */
    void sendAtOnce(Cluster cluster, String run, long events) {
        send(cluster, run, events, CollisionClock.fromZero(BACKLOG_RATE_HZ), Pace.MAX);
    }

    /** Sends a run in real time, and returns the rate that was reached. */
    double sendLive(Cluster cluster, String run, double rateHz, Duration length) {
        CollisionClock clock = CollisionClock.fromZero(rateHz).startingAt(Instant.now());
        return send(cluster, run, clock.eventsBefore(length), clock, 1);
    }

    private double send(Cluster cluster, String run, long events, CollisionClock clock, double speed) {
        Pace pace = new Pace(speed);
        StopSignal never = new StopSignal();
        try (RunSender sender = RunSender.open(cluster, TopicLayout.DEFAULT.partitions(), run, Defaults.settings())) {
            long began = System.nanoTime();
            for (long number = 0; number < events; number++) {
                Event event = pool.get((int) (number % pool.size()));
                event.setRun(run);
                event.setNumber(number);
                event.setTime(clock.timeOf(number));
                pace.awaitTurn(event.getTime(), never);
                sender.send(event);
            }
            sender.end(null);
            return events / ((System.nanoTime() - began) / 1e9);
        }
    }
}
