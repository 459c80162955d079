package org.vnstream.monitor.watches;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.vnstream.analysis.event.AnalysedEvent;
import org.vnstream.analysis.observables.Observable;
import org.vnstream.analysis.sums.ObservableSums;
import org.vnstream.avro.AlertKind;
import org.vnstream.avro.Tolerance;

/**
 * The high tail of the multiplicity: events with far too many tracks beside the others of their stratum in the same window.
 * A change of all events alike leaves it as it is. Without a centrality it shows only where the multiplicity is narrow.
 */
final class PileUp implements Watch {
    private static final int BINS_PER_OCTAVE = 6;
    private static final int BINS = 18 * BINS_PER_OCTAVE;

    /** Far is this many bins above the upper quartile, a factor of 1.4, or as many quartile ranges if that is more. */
    private static final int LEAST_GAP = 3;

    private static final double RANGES = 1.5;

    private final Tally histograms = new Tally("pileUp", BINS) {
        @Override
        public void add(AnalysedEvent event, ObservableSums own) {
            own.bin(Strata.keyOf(event))[binOf(event.flow.multiplicity())]++;
        }
    };

    private static int binOf(double multiplicity) {
        return Math.min(BINS - 1, (int) (Math.log(multiplicity) * (BINS_PER_OCTAVE / Math.log(2)) + 1e-9));
    }

    @Override
    public Spec spec() {
        return new Spec(
                "Pile-up",
                "",
                AlertKind.FIT_QUALITY,
                new Tolerance("pileUp", 0.005, 0.05, 0.02),
                Against.BASELINE,
                true,
                Map.of("duplicatedEvents", ANY));
    }

    @Override
    public List<Observable> observables() {
        return List.of(histograms);
    }

    @Override
    public double[] observe(Window window) {
        double[] counts = new double[2];
        for (double[] histogram : window.sums().of(histograms.layout).all().values()) {
            double events = Arrays.stream(histogram).sum();
            int upper = quantile(histogram, 0.75 * events);
            double gap = Math.max(LEAST_GAP, RANGES * (upper - quantile(histogram, 0.25 * events)));
            double typical = Math.pow(2, (upper + 0.5) / BINS_PER_OCTAVE);
            // Counting alone can make a small event large.
            int fence = Math.max(upper + (int) Math.ceil(gap), binOf(typical + 5 * Math.sqrt(typical)) + 1);
            counts[0] += events;
            counts[1] += Arrays.stream(histogram, Math.min(BINS, fence), BINS).sum();
        }
        return counts[0] > 0 ? counts : Vectors.NONE;
    }

    private static int quantile(double[] histogram, double events) {
        int bin = 0;
        for (double below = histogram[0]; below < events && bin + 1 < BINS; ) {
            below += histogram[++bin];
        }
        return bin;
    }

    @Override
    public List<Deviation> compare(double[] seen, double[] base, double tolerance, DeclaredChange declared) {
        double share = seen[1] / seen[0];
        double usual = base[1] / base[0];
        // Less pile-up is no fault.
        double sigmas = Math.max(0, Shares.sigmas(seen[1], seen[0], base[1], base[0]));
        return List.of(Deviation.normal(
                share - usual,
                Shares.errorOfRise(usual, seen[0], base[0]),
                sigmas,
                1,
                null,
                () -> Deviation.say(
                        "There is pile-up: %.1f%% of the last %.0f events have far too many tracks for their kind, against %.1f%%.",
                        100 * share, seen[0], 100 * usual)));
    }
}
