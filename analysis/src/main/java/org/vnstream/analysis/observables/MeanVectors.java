package org.vnstream.analysis.observables;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.vnstream.analysis.correlators.Complex;
import org.vnstream.analysis.correlators.Subset;
import org.vnstream.analysis.event.AnalysedEvent;
import org.vnstream.analysis.regions.Slots;
import org.vnstream.analysis.results.Report;
import org.vnstream.analysis.statistics.Averages;
import org.vnstream.analysis.statistics.Means;
import org.vnstream.analysis.statistics.Measured;
import org.vnstream.analysis.sums.Layout;
import org.vnstream.analysis.sums.ObservableSums;
import org.vnstream.avro.Estimate;
import org.vnstream.avro.HarmonicSummary;

/**
 * Warns of a mean flow vector that is not zero, which every estimator would take for flow. It looks at the whole
 * detector, and at its parts by the signs of η, charge and vertex z, whose faults may cancel in the whole.
 */
final class MeanVectors implements Observable {
    /**
     * Limits on a χ² with 2 degrees of freedom. The whole detector passes its limit by chance with a probability of
     * 5e-5, and each of the many parts with 4e-6.
     */
    private static final double WHOLE_LIMIT = 20;

    private static final double PART_LIMIT = 25;

    /**
     * The limit for a run of few events, which gets a warning for their number anyway, so that a false one costs
     * little.
     */
    private static final double FEW_EVENTS_LIMIT = 12;

    /** A vector under this, or under this share of the flow, adds too little to v_n² to matter. */
    private static final double NEGLIGIBLE = 0.003;

    private static final double NEGLIGIBLE_SHARE = 0.15;
    private static final int SIGNS = Slots.SIGNS.count();

    private final Layout layout = new Layout("meanVectors");
    private final List<Integer> harmonics;

    /** By harmonic, and by the signs of vertex z, charge and η. */
    private final Averages[][] parts;

    MeanVectors(List<Integer> harmonics) {
        this.harmonics = harmonics;
        parts = new Averages[harmonics.size()][2 * SIGNS];
        for (Averages[] row : parts) {
            Arrays.setAll(row, part -> new Averages(layout, 3, false));
        }
    }

    @Override
    public Layout layout() {
        return layout;
    }

    @Override
    public void add(AnalysedEvent event, ObservableSums own) {
        if (!event.columns.hasSigns()) {
            return;
        }
        Subset all = event.tracks.all();
        for (int h = 0; h < harmonics.size(); h++) {
            int n = harmonics.get(h);
            Complex turn = event.turn(n);
            for (int part = 0; part < SIGNS; part++) {
                Complex q = all.sum(n, Slots.SIGNS, part).times(turn);
                double weight = all.sum(0, Slots.SIGNS, part).re();
                if (weight != 0) {
                    parts[h][part + (event.columns.vertexZ >= 0 ? SIGNS : 0)].add(
                            own.only(), 1, q.re(), q.im(), weight);
                }
            }
        }
    }

    @Override
    public void report(ObservableSums own, Report report) {
        if (!report.wholeRun) {
            return;
        }
        List<String> whole = new ArrayList<>();
        List<String> inParts = new ArrayList<>();
        for (int h = 0; h < harmonics.size(); h++) {
            HarmonicSummary summary = report.harmonic(harmonics.get(h));
            double least = least(summary);
            if (isOff(
                    summary.getMeanX(),
                    summary.getMeanY(),
                    least,
                    own.events() < Counts.FEW_EVENTS ? FEW_EVENTS_LIMIT : WHOLE_LIMIT)) {
                whole.add("v" + summary.getN());
            }
            if (Stream.of(parts[h]).anyMatch(part -> isOff(part.means(own.only()), least))) {
                inParts.add("v" + summary.getN());
            }
        }
        if (!whole.isEmpty()) {
            report.warn(
                    "The mean flow vector of " + String.join(", ", whole)
                            + " is not zero, and is taken for flow. For a detector, run calibrate and give --acceptance. For a generator's fixed plane it is real, and --rotate-events ends this warning.");
        } else if (!inParts.isEmpty()) {
            report.warn(
                    "The mean flow vector of " + String.join(", ", inParts)
                            + " is not zero for one sign of eta, charge or vertex_z, and is taken for flow. For a detector, run calibrate with --eta-cells, --vertex-z-cells or --by-charge. For a generator's fixed plane, give --rotate-events.");
        }
    }

    /** The smallest mean flow vector that matters. */
    static double least(HarmonicSummary summary) {
        return Math.max(NEGLIGIBLE, NEGLIGIBLE_SHARE * Objects.requireNonNullElse(summary.getRms(), 0.0));
    }

    /**
     * Whether a part's mean flow vector is significant and longer than {@code least}. The means are of its x, its y and
     * its weight.
     */
    static boolean isOff(Means part, double least) {
        Measured weight = part.terms().get(2);
        return part.events() >= Counts.FEW_EVENTS
                && isOff(
                        Report.estimate(part.terms().get(0).over(weight)),
                        Report.estimate(part.terms().get(1).over(weight)),
                        least,
                        PART_LIMIT);
    }

    private static boolean isOff(@Nullable Estimate x, @Nullable Estimate y, double least, double limit) {
        if (x == null || y == null || x.getError() == null || y.getError() == null) {
            return false;
        }
        double errors = Math.hypot(x.getValue() / x.getError(), y.getValue() / y.getError());
        return errors * errors > limit && Math.hypot(x.getValue(), y.getValue()) > least;
    }
}
