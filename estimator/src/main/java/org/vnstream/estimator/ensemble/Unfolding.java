package org.vnstream.estimator.ensemble;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.vnstream.estimator.FittedHarmonic;

/**
 * Histograms of the fitted v_n in slices of the fit's error, and the distribution of the true v_n that they imply. Two
 * arrays merge by adding them. The true v_n is taken to be distributed alike in every slice.
 *
 * @param offset where its numbers start in the array
 */
public record Unfolding(int offset) {
    /** An event whose flow vector has a larger error on each component, as under 60 particles, is left out. */
    public static final double MAX_ERROR = 0.09;

    /** No distribution is given for fewer events. */
    public static final int MIN_EVENTS = 200;

    private static final int SLICES = 12;
    private static final double SLICE_RATIO = 1.3;
    private static final double LEAST_ERROR = 1e-4;

    /** Bins of the fitted v_n are equal in its square root, so that small flow is resolved too. */
    private static final int BINS = 48;

    private static final double TOP = 0.64;
    private static final int TRUE_BINS = 40;

    /** A slice holds its bins, then Σσ². */
    private static final int SLICE_SIZE = BINS + 1;

    /** How much of the array it takes. */
    public int size() {
        return SLICES * SLICE_SIZE;
    }

    /** Adds one event, unless its error is above {@link #MAX_ERROR}. */
    public void add(double[] sums, FittedHarmonic fit) {
        double sigma = Math.max(LEAST_ERROR, Math.sqrt(fit.noise() / 2));
        if (sigma <= MAX_ERROR) {
            int slice = Math.min(SLICES - 1, (int) (Math.log(MAX_ERROR / sigma) / Math.log(SLICE_RATIO)));
            sums[place(slice, Math.min(BINS - 1, (int) (BINS * Math.sqrt(fit.v() / TOP))))]++;
            sums[place(slice, BINS)] += sigma * sigma;
        }
    }

    /** The events that it holds. */
    public long count(double[] sums) {
        return IntStream.range(0, SLICES).mapToLong(slice -> count(sums, slice)).sum();
    }

    /**
     * Unfolds with a Rice kernel, by 2√N steps of expectation maximisation for N events, from 50 to 400. More steps take
     * out more of the noise's bias, and amplify the histogram's own noise as √(steps / N).
     */
    public Optional<FlowDistribution> unfold(double[] sums) {
        long events = count(sums);
        if (events < MIN_EVENTS) {
            return Optional.empty();
        }
        int[] places = IntStream.range(0, size())
                .filter(place -> place % SLICE_SIZE < BINS && sums[offset + place] > 0)
                .toArray();
        double high = edge(
                Arrays.stream(places).map(place -> place % SLICE_SIZE).max().orElseThrow() + 1);
        double[] v = IntStream.range(0, TRUE_BINS)
                .mapToDouble(j -> (j + 0.5) * high / TRUE_BINS)
                .toArray();
        int iterations = (int) Math.max(50, Math.min(400, 2 * Math.sqrt((double) events)));
        ExpectationMaximisation fit = new ExpectationMaximisation(
                Arrays.stream(places)
                        .mapToObj(place -> response(sums, place, v))
                        .toArray(double[][]::new),
                Arrays.stream(places).mapToDouble(place -> sums[offset + place]).toArray(),
                iterations);

        double[] shares = fit.shares();
        double mean = ExpectationMaximisation.dot(shares, v);
        double[] squares =
                Arrays.stream(v).map(value -> (value - mean) * (value - mean)).toArray();
        double spread = Math.sqrt(ExpectationMaximisation.dot(shares, squares));
        return Optional.of(new FlowDistribution(
                high,
                Arrays.stream(shares)
                        .map(share -> share < 1e-12 ? 0 : share)
                        .boxed()
                        .toList(),
                mean,
                fit.error(v),
                spread,
                fit.error(squares) / (2 * spread),
                iterations));
    }

    /** The probability of the bin at one place of the array, for each true v. */
    private double[] response(double[] sums, int place, double[] v) {
        int slice = place / SLICE_SIZE;
        int bin = place % SLICE_SIZE;
        double sigma = Math.sqrt(sums[place(slice, BINS)] / count(sums, slice));
        double high = bin == BINS - 1 ? Double.POSITIVE_INFINITY : edge(bin + 1);
        return Arrays.stream(v)
                .map(value -> 1e-30 + Rice.probability(edge(bin), high, value, sigma))
                .toArray();
    }

    private long count(double[] sums, int slice) {
        return (long) Arrays.stream(sums, place(slice, 0), place(slice, BINS)).sum();
    }

    private int place(int slice, int bin) {
        return offset + slice * SLICE_SIZE + bin;
    }

    private static double edge(int bin) {
        return TOP * bin * bin / (BINS * BINS);
    }
}
