package org.vnstream.benchmarks.alerts;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.vnstream.avro.Alert;
import org.vnstream.avro.Event;
import org.vnstream.avro.RunSettings;
import org.vnstream.producer.simulation.Fault;
import org.vnstream.producer.simulation.Geometry;
import org.vnstream.producer.simulation.SimulationSettings;
import org.vnstream.producer.simulation.Simulator;
import org.vnstream.schemas.Defaults;

/**
 * Fills of minimum bias to 100% on which nothing goes wrong. Each loses 7% of its tracks evenly over its length, which is
 * 1% an hour. After 2/7 of it, a further 1% go at once; after 3/7, 0.5% over half the circle; and after 4/7 a quarter of
 * the events are central triggers.
 */
final class HealthyFills {
    /** Seven hours of 10 s. */
    static final int WINDOWS = 2520;

    private static final int MOST_BLOCKS = 50;
    private static final double STEP = 0.02;
    private static final double CENTRAL = 10;

    private final RunSettings settings = Defaults.settings();
    private final int pooledEvents;

    /** All have the same collisions, so that two differ by their losses alone. A loss between two is a mixture. */
    private final Map<Condition, Pool> pools = new ConcurrentHashMap<>();

    private record Condition(int steps, boolean halfCircle, boolean central) {}

    HealthyFills(int pooledEvents) {
        this.pooledEvents = pooledEvents;
    }

    /** The first alert of each fill that has one. */
    List<Alert> alerts(int fills, int windows, int eventsInWindow) {
        return IntStream.range(0, fills)
                .parallel()
                .boxed()
                .flatMap(fill -> {
                    Shift shift = new Shift(settings, 1000L * eventsInWindow + fill);
                    for (int window = 0; window < windows; window++) {
                        double hours = 7.0 * window / windows;
                        List<Alert> fired = shift.next(1, (random, draw) -> fill(hours, eventsInWindow, random, draw));
                        if (!fired.isEmpty()) {
                            return Stream.of(fired.get(0));
                        }
                    }
                    return Stream.<Alert>empty();
                })
                .toList();
    }

    private void fill(double hours, int events, Random random, Draw draw) {
        double steps = (0.01 * hours + (hours >= 2 ? 0.01 : 0)) / STEP;
        int central = hours >= 4 ? share(events, 0.25, random) : 0;
        for (boolean isCentral : new boolean[] {false, true}) {
            int own = isCentral ? central : events - central;
            int worse = share(own, steps % 1, random);
            if (own > 0) {
                pool(new Condition((int) steps, hours >= 3, isCentral)).draw(own - worse, MOST_BLOCKS, random, draw);
                pool(new Condition((int) steps + 1, hours >= 3, isCentral)).draw(worse, MOST_BLOCKS, random, draw);
            }
        }
    }

    private static Event triggered(Event event) {
        event.setTrigger("central");
        return event;
    }

    /** In whole blocks, and right on average. */
    private static int share(int events, double share, Random random) {
        return Pool.BLOCK * (int) (share * events / Pool.BLOCK + random.nextDouble());
    }

    private Pool pool(Condition condition) {
        return pools.computeIfAbsent(condition, unused -> {
            SimulationSettings.Builder beam = SimulationSettings.lhcPbPb()
                    .geometry(new Geometry(100, 5, Geometry.ReactionPlane.HIDDEN, false))
                    .fault(new Fault.Change(0, Long.MAX_VALUE, Fault.Kind.TRACK_LOSS, STEP * condition.steps))
                    .fault(new Fault.Change(0, Long.MAX_VALUE, Fault.Kind.CENTRAL_TRIGGER, 0))
                    .fault(new Fault.WeakSector(0, Long.MAX_VALUE, 0, Math.PI, condition.halfCircle ? 0.995 : 1));
            if (!condition.central) {
                return new Pool(settings, beam, pooledEvents).centred(settings, beam);
            }
            // Other collisions would differ from these by the noise of two pools, which a large window rightly finds.
            return new Pool(
                            settings,
                            Stream.generate(new Simulator(beam.endless().build())::next)
                                    .limit(pooledEvents)
                                    .filter(event -> event.getCentrality() < CENTRAL)
                                    .map(HealthyFills::triggered))
                    .centred(settings, beam);
        });
    }
}
