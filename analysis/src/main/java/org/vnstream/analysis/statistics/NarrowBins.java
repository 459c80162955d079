package org.vnstream.analysis.statistics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.vnstream.analysis.sums.Layout;
import org.vnstream.analysis.sums.ObservableSums;

/**
 * Takes quantities in narrow bins of centrality, within which flow hardly changes, and merges them by the bins' numbers
 * of events. Over a wide class the terms of a cumulant weigh events differently, which fakes a signal.
 */
public final class NarrowBins {
    /** The key of events that are not sorted into bins: by choice, or because format version 1 stored them so. */
    public static final int POOLED = 0;

    /** A bin with fewer events is joined to the next, or its errors would be too noisy. */
    private static final int LEAST_EVENTS = 25;

    /**
     * Keys are stored, so they must not change. From 1 on they are steps of 1% in centrality, and from this one on
     * steps of 4% in multiplicity.
     */
    private static final int FIRST_BY_MULTIPLICITY = 256;

    private static final double LOG_STEP = Math.log(1.04);

    /** One bin, or several that were joined. */
    @SuppressWarnings("ArrayRecordComponent")
    public record Bin(Means means, double[] sums, boolean pooled) {
        /** The same bin with the means of other averages, which have been given the same events. */
        public Bin with(Averages other) {
            return new Bin(other.means(sums), sums, pooled);
        }

        /** The product of two {@linkplain Means#correlator correlators}. In a narrow bin, from distinct events. */
        public Measured product(int i, int j) {
            return pooled
                    ? means.correlator(i).times(means.correlator(j))
                    : means.distinctProduct(i, j).over(means.distinctProduct(i + 1, j + 1));
        }
    }

    private NarrowBins() {}

    /** The key of an event's bin: by centrality if it has one. */
    public static int keyOf(@Nullable Double centrality, int multiplicity) {
        return centrality != null
                ? 1 + (int) Math.max(0, Math.min(FIRST_BY_MULTIPLICITY - 2, centrality.floatValue()))
                : FIRST_BY_MULTIPLICITY + (int) (Math.log(Math.max(1, multiplicity)) / LOG_STEP);
    }

    /** The merged quantities. A bin in which one is undefined is left out of that one. */
    public static List<Measured> merge(
            ObservableSums own, Layout layout, Averages averages, Function<Bin, List<Measured>> quantities) {
        return merge(joined(own, layout, averages), quantities);
    }

    /** The same for bins that have been {@link #joined}. */
    public static List<Measured> merge(List<Bin> bins, Function<Bin, List<Measured>> quantities) {
        List<List<Measured>> byBin = bins.stream().map(quantities).toList();
        int count = byBin.get(0).size();
        double[] totals = new double[count];
        double[] values = new double[count];
        for (int b = 0; b < bins.size(); b++) {
            double weight = bins.get(b).means.weight().value()
                    * (double) bins.get(b).means.events();
            for (int k = 0; k < count; k++) {
                if (Double.isFinite(byBin.get(b).get(k).value())) {
                    totals[k] += weight;
                    values[k] += weight * byBin.get(b).get(k).value();
                }
            }
        }
        Arrays.setAll(values, k -> values[k] / totals[k]);
        double[][] covariance = new double[count][count];
        for (int b = 0; b < bins.size(); b++) {
            addScatter(bins.get(b).means, byBin.get(b), values, totals, covariance);
        }
        return Measured.all(values, covariance);
    }

    /** A bin moves the result by the noise of its own value, and by that of its number of events. */
    private static void addScatter(
            Means bin, List<Measured> quantities, double[] merged, double[] totals, double[][] covariance) {
        double events = (double) bin.events();
        List<Measured> shifts = new ArrayList<>();
        for (int k = 0; k < merged.length; k++) {
            Measured own = quantities.get(k);
            shifts.add(
                    Double.isFinite(own.value())
                            ? own.plus(-merged[k]).times(bin.weight()).times(events / totals[k])
                            : own.constant(0));
        }
        for (int k = 0; k < merged.length; k++) {
            for (int l = 0; l < merged.length; l++) {
                covariance[k][l] += shifts.get(k).covarianceWith(shifts.get(l))
                        + shifts.get(k).value() * shifts.get(l).value() / events;
            }
        }
    }

    /** The bins of some sums, with the means of one of their averages. */
    public static List<Bin> joined(ObservableSums own, Layout layout, Averages averages) {
        List<double[]> groups = new ArrayList<>();
        for (double[] bin : own.all().tailMap(POOLED, false).values()) {
            if (groups.isEmpty() || averages.events(groups.get(groups.size() - 1)) >= LEAST_EVENTS) {
                groups.add(bin.clone());
            } else {
                layout.merge(groups.get(groups.size() - 1), bin);
            }
        }
        int last = groups.size() - 1;
        if (last > 0 && averages.events(groups.get(last)) < LEAST_EVENTS) {
            layout.merge(groups.get(last - 1), groups.remove(last));
        }
        List<Bin> bins = new ArrayList<>();
        groups.forEach(sums -> bins.add(new Bin(averages.means(sums), sums, false)));
        double[] pooled = own.all().get(POOLED);
        if (pooled != null) {
            bins.add(new Bin(averages.means(pooled), pooled, true));
        }
        return bins;
    }
}
