package org.vnstream.analysis.correlators;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.vnstream.analysis.regions.Slots;
import org.vnstream.estimator.TrackProducts;
import org.vnstream.estimator.TrackProducts.Product;

/**
 * The sum, over an event's tuples of distinct tracks, of the product of what their {@link Member}s give. {@link
 * TupleSums} makes it from shorter ones, and each is worked out once for an event. For one thread.
 */
public final class TupleSum {
    /** The product of no members is 1. */
    static final TupleSum EMPTY = new TupleSum(0, Slots.ONE, List.of());

    private final int size;
    private final Slots bins;
    private final Step[] steps;

    /** The real and the imaginary part in each bin. */
    private final double[] sums;

    /** The {@linkplain Tracks#serial event} that the sums are of. */
    private long serial = -1;

    /**
     * Some members that lie on one track, times the sum over the rest. The track lies in all of the regions, and gives
     * the product of the factors. A sign of −1 says that the conjugate is meant.
     */
    static final class Step {
        private final double factor;
        private final long regions;
        private final Slots bins;
        private final int[] factors;
        private final int ownSign;
        private final TupleSum rest;
        private final int restSign;
        private @Nullable Product product;

        Step(double factor, long regions, Slots bins, int[] factors, int ownSign, TupleSum rest, int restSign) {
            this.factor = factor;
            this.regions = regions;
            this.bins = bins;
            this.factors = factors;
            this.ownSign = ownSign;
            this.rest = rest;
            this.restSign = restSign;
        }
    }

    TupleSum(int size, Slots bins, List<Step> steps) {
        this.size = size;
        this.bins = bins;
        this.steps = steps.toArray(Step[]::new);
        sums = new double[2 * bins.count()];
        sums[0] = size == 0 ? 1 : 0;
    }

    /** The tracks in a tuple. */
    public int size() {
        return size;
    }

    /** Lists the products that it needs, which must be done before the first event. */
    public void addProducts(TrackProducts products) {
        for (Step step : steps) {
            if (step.product == null) {
                step.product = step.bins.index() < 0 ? products.add(step.factors) : products.addBinned(step.factors);
                step.rest.addProducts(products);
            }
        }
    }

    /** The real part of a sum that has no bins. */
    public double real(Tracks tracks) {
        return sums(tracks)[0];
    }

    /** The sum in a bin. One without bins is the same in all. */
    public Complex of(Tracks tracks, int bin) {
        return Complex.at(sums(tracks), place(bin));
    }

    private int place(int bin) {
        return bins.index() < 0 ? 0 : 2 * bin;
    }

    private double[] sums(Tracks tracks) {
        if (serial != tracks.serial() && size > 0) {
            serial = tracks.serial();
            Arrays.fill(sums, 0);
            for (Step step : steps) {
                add(step, tracks);
            }
        }
        return sums;
    }

    private void add(Step step, Tracks tracks) {
        Subset subset = tracks.in(step.regions);
        Product product = Objects.requireNonNull(step.product);
        double[] own = subset.table(step.bins);
        double[] rest = step.rest.sums(tracks);
        for (int bin = 0; bin < bins.count(); bin++) {
            int at = subset.place(product, step.bins, bin);
            double re = step.factor * own[at];
            double im = step.factor * step.ownSign * own[at + 1];
            double restRe = rest[step.rest.place(bin)];
            double restIm = step.restSign * rest[step.rest.place(bin) + 1];
            sums[2 * bin] += re * restRe - im * restIm;
            sums[2 * bin + 1] += re * restIm + im * restRe;
        }
    }
}
