package org.vnstream.benchmarks.alerts;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.vnstream.analysis.RunAnalysis;
import org.vnstream.analysis.observables.Observable;
import org.vnstream.analysis.sums.Layout;
import org.vnstream.analysis.sums.Sums;
import org.vnstream.avro.Event;
import org.vnstream.avro.RunSettings;
import org.vnstream.monitor.watches.Watch;
import org.vnstream.monitor.watches.Watches;
import org.vnstream.producer.simulation.SimulationSettings;
import org.vnstream.producer.simulation.Simulator;

/**
 * Events of one simulation that are fitted once, and kept as the checks' sums in blocks. Windows are drawn from the
 * blocks with replacement, since fitting each afresh would take days.
 */
final class Pool {
    static final int BLOCK = 10;

    /** A cell of a watch, by the numbers in it that are not 0. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Part(Layout layout, int key, int[] places, double[] values) {}

    /** Cells of an observable's layout are looked up by name, so those of any one analysis serve. */
    private record Block(List<Part> parts, long fitted, long small) {}

    private final List<Block> blocks = new ArrayList<>();
    private final Block mean;

    /** What is taken out of every draw, as a sum over all blocks. */
    private Block chance = new Block(List.of(), 0, 0);

    Pool(RunSettings settings, SimulationSettings.Builder simulation, int events) {
        this(
                settings,
                Stream.generate(new Simulator(simulation.endless().build())::next)
                        .limit(events));
    }

    /** Those after the last whole block are left out. */
    Pool(RunSettings settings, Stream<Event> events) {
        Watches watches = new Watches(settings);
        RunAnalysis analysis = RunAnalysis.only(settings, watches.observables());

        Sums total = analysis.emptySums();
        Sums sums = analysis.emptySums();
        for (Iterator<Event> each = events.iterator(); each.hasNext(); ) {
            Event event = each.next();
            // A detector's events have no truth, and no check looks at it.
            event.setTruth(null);
            analysis.add(analysis.analyse(event), sums);
            if (analysis.events(sums) == BLOCK) {
                blocks.add(block(watches, sums));
                total.merge(sums);
                sums = analysis.emptySums();
            }
        }
        mean = block(watches, total);
    }

    /**
     * Adds that many events to a window. Beyond {@code mostBlocks} blocks, a smaller draw's distance from the pool's mean
     * is scaled to the window's size, which keeps the covariances and overstates the tails.
     */
    void draw(int events, int mostBlocks, Random random, Draw into) {
        double wanted = (double) events / BLOCK;
        int drawn = (int) Math.min(mostBlocks, Math.round(wanted));
        double scale = drawn == 0 ? 0 : drawn < mostBlocks ? 1 : Math.sqrt(wanted / drawn);
        for (int i = 0; i < drawn; i++) {
            add(blocks.get(random.nextInt(blocks.size())), scale, into);
        }
        add(chance, -(scale > 1 ? wanted : drawn) / blocks.size(), into);
        if (scale > 1) {
            add(mean, (wanted - scale * drawn) / blocks.size(), into);
        }
    }

    /**
     * Takes out the mean flow vector that these events have by chance. Drawn again and again, they would make a detector that
     * disagrees with its acceptance. The sums of vectors are those that change when events are turned.
     */
    Pool centred(RunSettings settings, SimulationSettings.Builder simulation) {
        double[] straight = calibrationOf(settings, simulation, 0);
        double[] turned = calibrationOf(settings, simulation, 1);
        Part all = calibrationIn(mean);
        double[] values = all.values.clone();
        Arrays.setAll(values, i -> Math.abs(straight[i] - turned[i]) > 1e-3 * Math.abs(straight[i]) ? values[i] : 0);
        chance = new Block(List.of(new Part(all.layout, all.key, all.places, values)), 0, 0);
        return this;
    }

    private static double[] calibrationOf(RunSettings settings, SimulationSettings.Builder simulation, float angle) {
        Stream<Event> events = Stream.generate(
                        new Simulator(simulation.endless().build())::next)
                .limit(5 * BLOCK)
                .map(event -> {
                    event.setPhi(event.getPhi().stream().map(phi -> phi + angle).toList());
                    return event;
                });
        return calibrationIn(new Pool(settings, events).mean).values;
    }

    private static Part calibrationIn(Block block) {
        return block.parts.stream()
                .filter(part -> part.layout.name().equals("watch.calibration"))
                .findFirst()
                .orElseThrow();
    }

    private static void add(Block block, double factor, Draw into) {
        for (Part part : block.parts) {
            double[] cell = into.sums.of(part.layout).bin(part.key);
            for (int i = 0; i < part.places.length; i++) {
                cell[part.places[i]] += factor * part.values[i];
            }
        }
        into.fitted += factor * (double) block.fitted;
        into.small += factor * (double) block.small;
    }

    private static Block block(Watches watches, Sums sums) {
        List<Part> parts = new ArrayList<>();
        for (Observable observable : watches.observables()) {
            sums.of(observable.layout()).all().forEach((key, cell) -> {
                int[] places = IntStream.range(0, cell.length)
                        .filter(i -> cell[i] != 0)
                        .toArray();
                parts.add(new Part(
                        observable.layout(),
                        key,
                        places,
                        Arrays.stream(places).mapToDouble(i -> cell[i]).toArray()));
            });
        }
        Watch.Window counts = watches.window(sums);
        return new Block(parts, counts.fitted(), counts.small());
    }
}
