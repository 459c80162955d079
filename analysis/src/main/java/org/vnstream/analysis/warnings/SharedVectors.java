package org.vnstream.analysis.warnings;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.apache.commons.math3.special.Gamma;
import org.vnstream.analysis.correlators.Complex;
import org.vnstream.analysis.event.AnalysedEvent;
import org.vnstream.analysis.observables.Counts;
import org.vnstream.analysis.results.Report;
import org.vnstream.analysis.sums.ObservableSums;

/**
 * Notices events that share a flow vector, although their planes should be independent. The events are sorted into
 * groups, and the groups' mean directions must differ no more than chance allows.
 *
 * <ul>
 *   <li>Whole runs, or long stretches of one, share a vector where the detector has changed and one acceptance serves
 *       for all. Their vectors cancel in the total, where {@code MeanVectors} would see them.
 *   <li>Neighbours share one where a hydrodynamic event is sampled many times.
 * </ul>
 *
 * A group depends on the event alone, so the sums do not depend on the order of the events.
 */
final class SharedVectors extends Warning {
    /** The groups are hashed into so many buckets. */
    private static final int BUCKETS = 32;

    private static final int NEIGHBOURS = 8;

    /** Neighbours also lie in one second, and a stretch in about a quarter of an hour, where events have times. */
    private static final int SECOND_BITS = 10;

    private static final int STRETCH_BITS = 20;

    private static final double CHANCE = 1e-5;

    /** A vector that explains less of the directions' variance is about a tenth of their noise and flow. */
    private static final double LEAST_SHARE = 0.01;

    private final boolean rotated;

    /** For each bucket of stretches: its events, and the sums of x and y of the directions at the orders 1 and 2. */
    private final int stretches = layout.counters(5 * BUCKETS);

    /**
     * For each bucket of neighbours: its events, and the sum of y at order 2. A generator's fixed plane lies along x, and
     * would set files of different centralities apart.
     */
    private final int neighbours = layout.counters(2 * BUCKETS);

    private final int squaresOfY = layout.counters(1);

    SharedVectors(boolean rotated) {
        super("sharedVectors");
        this.rotated = rotated;
    }

    @Override
    public void add(AnalysedEvent event, ObservableSums own) {
        double[] sums = own.only();
        long number = event.event.getNumber();
        long time = event.event.getTime() == null ? 0 : event.event.getTime().toEpochMilli();
        int run = event.columns.run.hashCode();
        // Stretches double in length, so that a run of any size has some long ones.
        int stretch = stretches
                + 5
                        * bucket(
                                key(run, Long.highestOneBit(number), Long.highestOneBit(time), time >> STRETCH_BITS),
                                BUCKETS);
        int near = neighbours + 2 * bucket(key(run, number / NEIGHBOURS, time >> SECOND_BITS), BUCKETS);
        Complex first = direction(event, 1);
        Complex second = direction(event, 2);
        sums[stretch]++;
        sums[stretch + 1] += first.re();
        sums[stretch + 2] += first.im();
        sums[stretch + 3] += second.re();
        sums[stretch + 4] += second.im();
        sums[near]++;
        sums[near + 1] += second.im();
        sums[squaresOfY] += second.im() * second.im();
    }

    private static long key(long... parts) {
        long key = 0;
        for (long part : parts) {
            key = new SplittableRandom(key + part).nextLong();
        }
        return key;
    }

    private static Complex direction(AnalysedEvent event, int n) {
        Complex vector = event.tracks.all().sum(n);
        double length = Math.sqrt(vector.dot(vector));
        return length > 0 ? Complex.ZERO.plus(1 / length, vector) : Complex.ZERO;
    }

    @Override
    void check(double[] sums, long events, Report report) {
        if (events < Counts.FEW_EVENTS) {
            return;
        }
        Spread first = Spread.of(sums, stretches, 5, (double) events, 1, 2);
        Spread second = Spread.of(sums, stretches, 5, (double) events, 3, 4);
        Spread near = Spread.of(sums, neighbours, 2, sums[squaresOfY], 1);
        // A weak sector shows at order 1, where hydrodynamic events have little flow.
        boolean byDetector = first.isSignificant() && first.between > second.between / 2;
        if (near.isSignificant() && !byDetector) {
            report.warn(
                    "Neighbouring events share their flow vector, as the samples of one hydrodynamic event do. The errors take them for independent, and are too small by up to the root of the number of samples. Keep one sample of each, as with --where 'event % 50 == 0', or join its samples into one event.");
        } else if (!rotated && (byDetector ? first : second).outweighsMean()) {
            report.warnOfCause(
                    "The mean flow vector differs between the runs or files, or in the course of one, and is taken for flow. The detector has changed, so one acceptance cannot serve for all events. Give each stretch its own, as calibrate --by-run does.");
        }
    }

    /**
     * An analysis of variance.
     *
     * @param between the sum of squares that the buckets' means explain
     * @param total that about the mean of all
     * @param ofMean that which the mean of all explains
     * @param variance that of one coordinate of one event
     */
    private record Spread(double between, double total, double ofMean, int dof, double variance) {
        /** A bucket has {@code width} numbers: its events, and sums of which those at some places are meant. */
        static Spread of(double[] sums, int first, int width, double squares, int... places) {
            double events = 0;
            double explained = 0;
            int filled = 0;
            double[] totals = new double[places.length];
            for (int at = first; at < first + width * BUCKETS; at += width) {
                events += sums[at];
                filled += sums[at] > 0 ? 1 : 0;
                for (int i = 0; sums[at] > 0 && i < places.length; i++) {
                    explained += Math.pow(sums[at + places[i]], 2) / sums[at];
                    totals[i] += sums[at + places[i]];
                }
            }
            double ofMean = Arrays.stream(totals).map(sum -> sum * sum).sum() / events;
            double variance = (squares - ofMean) / events / places.length;
            return new Spread(explained - ofMean, squares - ofMean, ofMean, places.length * (filled - 1), variance);
        }

        boolean isSignificant() {
            return dof > 0
                    && variance > 1e-9
                    && between > 0
                    && Gamma.regularizedGammaQ(dof / 2.0, between / variance / 2) < CHANCE;
        }

        /** Where the mean of all is the larger fault, that has its own warning. */
        boolean outweighsMean() {
            return isSignificant() && between > LEAST_SHARE * total && between > ofMean;
        }
    }
}
