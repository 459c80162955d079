package org.vnstream.monitor.checks;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.Baseline;
import org.vnstream.avro.Estimate;
import org.vnstream.avro.HarmonicSummary;
import org.vnstream.avro.Moments;
import org.vnstream.avro.NullSummary;
import org.vnstream.avro.Occupancy;
import org.vnstream.avro.Summary;
import org.vnstream.avro.TestSummary;

/**
 * A summary as a {@link Baseline}. Its named quantities, each a mean over events with its variance between events, are
 * what format version 1 watched. Summaries still show them, and a reference without newer sums is compared by them.
 */
public final class Observations {
    /** Prefixes of the quantities' names. They are stored, so they must not change. */
    private static final String FLOW = "v";

    private static final String TEST = "test.";
    private static final String VECTOR_X = "x";
    private static final String VECTOR_Y = "y";
    private static final String BIN = "bin";
    private static final String BIN_PAIR = "pair";

    private Observations() {}

    /** The watched quantities of a window or a run. */
    public static Baseline of(Summary summary) {
        long fitted = summary.getEvents().getFitted();
        Map<String, Moments> quantities = new HashMap<>();
        for (HarmonicSummary harmonic : summary.getHarmonics()) {
            quantities.put(FLOW + harmonic.getN(), moments(fitted, harmonic.getMean(), harmonic.getVariance()));
            putMean(quantities, VECTOR_X + harmonic.getN(), fitted, harmonic.getMeanX());
            putMean(quantities, VECTOR_Y + harmonic.getN(), fitted, harmonic.getMeanY());
        }
        // The tests against the truth are left out: they judge the simulation, not the flow.
        for (String hypothesis : List.of("isotropy", "reference")) {
            NullSummary tests = summary.getTests().get(hypothesis);
            if (tests != null) {
                putTest(quantities, TEST + hypothesis + ".wald", tests.getWald());
                putTest(quantities, TEST + hypothesis + ".likelihoodRatio", tests.getLikelihoodRatio());
                putTest(quantities, TEST + hypothesis + ".score", tests.getScore());
            }
        }
        if (summary.getOccupancy() != null && fitted > 0) {
            putOccupancy(quantities, fitted, summary.getOccupancy());
        }
        return new Baseline(
                summary.getClass$(), fitted, summary.getEvents().getRejected(), quantities, summary.getReferenceSums());
    }

    /** Each bin, and each bin with the next, so that a fault is seen nearly whole wherever its edges fall. */
    private static void putOccupancy(Map<String, Moments> quantities, long fitted, Occupancy occupancy) {
        List<Double> share = occupancy.getShare();
        List<Double> variance = occupancy.getShareVariance();
        List<Double> covariance = occupancy.getNextCovariance();
        boolean hasSpread = variance.size() == share.size() && covariance.size() == share.size();
        for (int bin = 0; bin < share.size(); bin++) {
            int next = (bin + 1) % share.size();
            double own = hasSpread ? variance.get(bin) : 0;
            double ofPair = hasSpread ? own + variance.get(next) + 2 * covariance.get(bin) : 0;
            quantities.put(BIN + bin, moments(fitted, share.get(bin), own));
            quantities.put(BIN_PAIR + bin, moments(fitted, share.get(bin) + share.get(next), ofPair));
        }
    }

    private static void putMean(Map<String, Moments> quantities, String name, long count, @Nullable Estimate mean) {
        if (mean != null) {
            double error = Objects.requireNonNullElse(mean.getError(), 0.0);
            quantities.put(name, moments(count, mean.getValue(), error * error * count));
        }
    }

    private static void putTest(Map<String, Moments> quantities, String name, @Nullable TestSummary test) {
        if (test != null && test.getCount() > 0) {
            quantities.put(name, moments(test.getCount(), test.getMean(), test.getVariance()));
        }
    }

    private static Moments moments(long count, double mean, @Nullable Double variance) {
        return new Moments(count, mean, variance == null ? 0 : Math.max(0, variance));
    }
}
