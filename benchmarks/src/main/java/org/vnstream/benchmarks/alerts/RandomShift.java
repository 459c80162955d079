package org.vnstream.benchmarks.alerts;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.vnstream.avro.Alert;
import org.vnstream.avro.Area;
import org.vnstream.avro.Change;
import org.vnstream.avro.HarmonicSummary;
import org.vnstream.avro.Range;
import org.vnstream.monitor.quality.JudgedRun;
import org.vnstream.monitor.quality.Quality;
import org.vnstream.monitor.watches.Areas;
import org.vnstream.monitor.watches.Deviation;
import org.vnstream.producer.simulation.Geometry;
import org.vnstream.producer.simulation.SimulationSettings;
import org.vnstream.producer.simulation.Simulator;
import org.vnstream.schemas.VnstreamException;

/**
 * One seeded shift on simulated events, of which every one is fitted. Up to three faults come at random times. The person on
 * shift acts at random, and so mostly wrongly, and does the right thing only once an alert has fired for a while.
 */
final class RandomShift {
    static final int WINDOWS = 200;
    static final int EVENTS = 110;

    private static final Map<Integer, Double> TRUTH = Map.of(2, 0.08, 3, 0.03);
    private static final double ALARM = 0.1;

    /** After this window no fault begins and nothing is done at random. */
    private static final int LAST_TROUBLE = 150;

    private static final double ACTIONS_IN_A_WINDOW = 0.02;

    /** How long an alert fires before each right action. */
    private static final int PATIENCE = 8;

    /** A new baseline of the flow is a person's own verdict, and is left out. */
    private static final List<String> RENEWED =
            List.of("map", "multiplicity", "pt", "charge", "vertex", "pileUp", "duplicatedTracks", "tests", "rate");

    /**
     * How a shift went.
     *
     * @param isTrue whether the good windows give v2 and v3 within the alarm's tolerance and 3 errors of the truth
     * @param endsGood whether its last window is good
     * @param healthy the windows without a fault
     * @param healthyGood those of them that are good
     * @param story its faults, actions, alerts and results
     */
    record Outcome(boolean isTrue, boolean endsGood, int healthy, int healthyGood, List<String> story) {}

    private final Random random;
    private final long seed;
    private final PlayedRun run = new PlayedRun();
    private final List<String> story = new ArrayList<>();

    /** The ids of the changes that were made at random, or for a fault that may since have changed. */
    private final Set<String> doubtful = new HashSet<>();

    private int window;

    RandomShift(long seed) {
        this.seed = seed;
        random = new Random(new SplittableRandom(seed).nextLong());
    }

    Outcome play() {
        List<RandomFaults.Planned> faults = new RandomFaults(random, LAST_TROUBLE).draw();
        SimulationSettings.Builder beam = SimulationSettings.builder()
                .flow(TRUTH)
                .multiplicity(300)
                .kinematics(true)
                .etaMax(0.8)
                .geometry(new Geometry(60, 5, Geometry.ReactionPlane.HIDDEN, false))
                .seed(seed)
                .endless();
        for (RandomFaults.Planned fault : faults) {
            story.add(fault.toString());
            beam.fault(fault.make().apply(Math.round(fault.from() * EVENTS), Math.round(fault.until() * EVENTS)));
        }
        Simulator simulator = new Simulator(beam.build());
        for (int firingFor = 0; window < WINDOWS; ) {
            run.judge(LongStream.range((long) window * EVENTS, (window + 1L) * EVENTS)
                    .mapToObj(simulator::event));
            window++;
            if (faults.stream().anyMatch(fault -> fault.isIn(window - 1) && !fault.isIn(window))) {
                run.changesInForce().forEach(change -> doubtful.add(change.getId()));
            }
            firingFor = run.firing().isEmpty() ? 0 : firingFor + 1;
            if (firingFor > 0 && firingFor % PATIENCE == 0) {
                actRightly();
            } else if (window < LAST_TROUBLE && random.nextDouble() < ACTIONS_IN_A_WINDOW) {
                actAtRandom();
                run.changesInForce().stream()
                        .reduce((first, last) -> last)
                        .ifPresent(last -> doubtful.add(last.getId()));
            }
        }
        return outcome(faults, run.end());
    }

    /** Takes back what may be wrong. If there is nothing, it corrects. */
    private void actRightly() {
        List<Change> wrong = run.changesInForce().stream()
                .filter(change -> change.getUndoes() == null && doubtful.contains(change.getId()))
                .toList();
        wrong.forEach(this::undo);
        if (wrong.isEmpty()) {
            correct();
        }
    }

    private void actAtRandom() {
        List<Change> changes = run.changesInForce().stream()
                .filter(change -> change.getTime().getEpochSecond() < window)
                .toList();
        switch (random.nextInt(5)) {
            case 0 -> {
                double low = random.nextInt(360);
                Area area = new Area(new Range(low, low + 1 + random.nextInt(30)), null);
                act("mask " + Areas.describe(area), change -> change.setMasks(List.of(area)));
            }
            case 1 -> act("end the masks", change -> change.setUnmask(true));
            case 2 -> {
                List<String> checks = RENEWED.stream()
                        .filter(check -> check.equals("map") || random.nextBoolean())
                        .toList();
                act("new baseline of " + checks, change -> {
                    change.setNewBaseline(true);
                    change.setBaselineChecks(checks);
                });
            }
            case 3 -> correct();
            default ->
                changes.stream()
                        .skip(random.nextInt(Math.max(1, changes.size())))
                        .findFirst()
                        .ifPresent(this::undo);
        }
    }

    private void undo(Change undone) {
        act("undo " + undone.getId(), change -> change.setUndoes(undone.getId()));
    }

    /** Tries each alert that fires, until a correction is not refused. */
    private void correct() {
        for (Alert alert : run.firing()) {
            try {
                story.add("window " + window + ": " + run.correct(alert));
                return;
            } catch (VnstreamException e) {
                story.add("window " + window + ": a correction for " + alert.getCheck() + " is refused: "
                        + e.getMessage());
            }
        }
    }

    private void act(String what, Consumer<Change> fill) {
        story.add("window " + window + ": " + what);
        run.change(fill);
    }

    private Outcome outcome(List<RandomFaults.Planned> faults, JudgedRun judged) {
        BitSet good = new BitSet();
        judged.quality().ranges().stream()
                .filter(range -> range.quality() == Quality.GOOD)
                .forEach(range -> good.set(
                        (int) range.start().getEpochSecond(), (int) range.end().getEpochSecond()));
        int[] healthy = IntStream.range(0, WINDOWS)
                .filter(own -> faults.stream().noneMatch(fault -> fault.isIn(own)))
                .toArray();
        judged.alerts().stream()
                .sorted(Comparator.comparing(Alert::getStart))
                .forEach(alert -> story.add(Deviation.say(
                        "%s in window %d, from %d to %s: %s",
                        alert.getCheck(),
                        alert.getStart().getEpochSecond(),
                        alert.getBegan().getEpochSecond(),
                        alert.getEnded() == null ? "the end" : alert.getEnded().getEpochSecond(),
                        alert.getReason())));
        story.addAll(judged.quality().notes());
        boolean isTrue = true;
        for (HarmonicSummary harmonic : judged.summary().getGood().getHarmonics()) {
            Double truth = TRUTH.get(harmonic.getN());
            // A handful of good events may give no value at all, which is not a wrong one.
            if (truth != null && harmonic.getCumulant2() != null) {
                story.add(Deviation.say(
                        "v%d of %d good windows is %.4f +- %.4f",
                        harmonic.getN(), good.cardinality(), harmonic.getCumulant2(), harmonic.getCumulant2Error()));
                isTrue &= Math.abs(harmonic.getCumulant2() - truth) <= ALARM * truth + 3 * harmonic.getCumulant2Error();
            }
        }
        return new Outcome(
                isTrue,
                good.get(WINDOWS - 1),
                healthy.length,
                (int) Arrays.stream(healthy).filter(good::get).count(),
                story);
    }
}
