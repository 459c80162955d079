package org.vnstream.benchmarks.alerts;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import org.vnstream.analysis.RunAnalysis;
import org.vnstream.analysis.sums.Sums;
import org.vnstream.avro.Event;
import org.vnstream.avro.RunSettings;
import org.vnstream.avro.Summary;
import org.vnstream.producer.EventSource;
import org.vnstream.producer.publish.CollisionClock;
import org.vnstream.producer.publish.NamedEvents;
import org.vnstream.producer.simulation.SimulationSettings;
import org.vnstream.producer.simulation.Simulator;

/** Windows of 1000 fitted events of one simulation, as many as are asked for. */
final class Windows {
    static final int EVENTS = 1000;

    private static final int BLOCK = 10;

    private final RunAnalysis analysis;
    private final EventSource events;
    private final List<Sums> pool = new ArrayList<>();
    private final Random random;
    private long count;

    /**
     * Simulating 100,000 windows afresh would take hours. With a pool, that many events are fitted once, in blocks of
     * ten, and a window draws its blocks from them with replacement. The windows are then independent draws from one
     * distribution with the tails of real fits, which is what a healthy run is.
     *
     * @param pooledEvents 0 simulates every window afresh
     */
    Windows(RunSettings settings, SimulationSettings.Builder simulation, long seed, int pooledEvents) {
        this.analysis = RunAnalysis.of(settings);
        this.events = new NamedEvents(
                new Simulator(simulation.seed(seed).endless().build()), "study", CollisionClock.fromZero(100));
        this.random = new Random(seed);
        while (pool.size() < pooledEvents / BLOCK) {
            pool.add(freshBlock());
        }
    }

    Summary next() {
        Sums sums = analysis.emptySums();
        for (int block = 0; block < EVENTS / BLOCK; block++) {
            sums.merge(pool.isEmpty() ? freshBlock() : pool.get(random.nextInt(pool.size())));
        }
        Summary window = analysis.summarise(sums, false);
        window.setClass$("all");
        window.setStart(Instant.ofEpochSecond(count++));
        return window;
    }

    private Sums freshBlock() {
        Sums sums = analysis.emptySums();
        for (int i = 0; i < BLOCK; i++) {
            Event event = Objects.requireNonNull(events.next());
            // A detector's events have no truth, and no check looks at it.
            event.setTruth(null);
            analysis.add(analysis.analyse(event), sums);
        }
        return sums;
    }
}
