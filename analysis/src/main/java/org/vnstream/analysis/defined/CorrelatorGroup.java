package org.vnstream.analysis.defined;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.vnstream.analysis.correlators.TupleSums;
import org.vnstream.analysis.regions.Binning;
import org.vnstream.analysis.statistics.Averages;
import org.vnstream.analysis.statistics.Means;
import org.vnstream.analysis.statistics.Measured;
import org.vnstream.analysis.statistics.NarrowBins;
import org.vnstream.analysis.sums.Layout;

/**
 * The sums of the correlators that some result is made of. Covariances are kept only within a group, since their number
 * grows as the square of the correlators. An event gives each correlator two terms: its sum over the tuples, and their
 * count.
 */
final class CorrelatorGroup {
    /** The places of its correlators among those of the run, ascending. */
    final List<Integer> correlators;

    /** The averages of the correlators' terms, in each bin of pt, η or y. */
    private final Averages[] terms;

    /** Each product of two or more correlators whose terms are multiplied within an event and summed, with its place. */
    private final Map<List<Integer>, Integer> powers = new LinkedHashMap<>();

    /** For each product that it is asked for, the place among those of each choice of its factors, by their bits. */
    private final Map<List<Integer>, int[]> choices = new HashMap<>();

    private final int[][] factors;
    private final int firstPower;

    /**
     * Takes room in the layout.
     *
     * @param binning that of the correlators which have one. The others stand beside them in each bin
     * @param polynomials all that it will be asked for
     */
    CorrelatorGroup(
            List<Integer> correlators,
            @Nullable Binning binning,
            List<Polynomial> polynomials,
            Layout layout,
            boolean weighted) {
        this.correlators = correlators;

        terms = new Averages[binning == null ? 1 : binning.edges().ranges()];
        Arrays.setAll(terms, bin -> new Averages(layout, 2 * correlators.size(), weighted));
        polynomials.stream()
                .flatMap(one -> one.terms().keySet().stream())
                .flatMap(product -> IntStream.range(0, 1 << product.size()).mapToObj(bits -> chosen(product, bits)))
                .filter(part -> part.size() > 1)
                .distinct()
                // The order is that of the stored sums, so it must not depend on how a formula was multiplied out.
                .sorted((a, b) -> Arrays.compare(a.toArray(Integer[]::new), b.toArray(Integer[]::new)))
                .forEachOrdered(part -> powers.put(part, powers.size()));
        polynomials.forEach(
                one -> one.terms().keySet().forEach(product -> choices.put(product, placesOfChoices(product))));
        factors = powers.keySet().stream()
                .map(part -> part.stream().mapToInt(correlators::indexOf).toArray())
                .toArray(int[][]::new);
        firstPower = layout.counters(2 * powers.size() * terms.length);
    }

    private static List<Integer> chosen(List<Integer> product, int bits) {
        return IntStream.range(0, product.size())
                .filter(i -> (bits >> i & 1) == 1)
                .mapToObj(product::get)
                .toList();
    }

    /** The averages of the first bin, for counting events. Every bin is given the same events. */
    Averages averages() {
        return terms[0];
    }

    /** {@code given} has, for each correlator of the run, its two terms in each of its bins. */
    void add(double[][] given, double eventWeight, double[] sums) {
        double[] values = new double[2 * correlators.size()];
        for (int bin = 0; bin < terms.length; bin++) {
            for (int i = 0; i < correlators.size(); i++) {
                double[] own = given[correlators.get(i)];
                System.arraycopy(own, own.length == 2 ? 0 : 2 * bin, values, 2 * i, 2);
            }
            terms[bin].add(sums, eventWeight, values);
            for (int power = 0; power < 2 * factors.length; power++) {
                double product = 1;
                for (int factor : factors[power / 2]) {
                    product *= eventWeight * values[2 * factor + power % 2];
                }
                sums[firstPower + 2 * factors.length * bin + power] += product;
            }
        }
    }

    /** For each of its own bins, the narrow bins with the means that it has there. */
    List<List<NarrowBins.Bin>> bins(List<NarrowBins.Bin> narrow) {
        return Arrays.stream(terms)
                .map(own -> narrow.stream().map(one -> one.with(own)).toList())
                .toList();
    }

    /**
     * The value of a polynomial in one narrow bin. Unless the events are pooled, each product is taken over distinct
     * events, since the product of means is biased by their covariance.
     */
    Measured value(Polynomial polynomial, NarrowBins.Bin narrow, int bin) {
        if (narrow.pooled()) {
            return ofMeans(polynomial, narrow.means());
        }
        Measured sum = narrow.means().weight().constant(0);
        for (Map.Entry<List<Integer>, Double> term : polynomial.terms().entrySet()) {
            Measured product =
                    distinctMean(term.getKey(), 0, narrow, bin).over(distinctMean(term.getKey(), 1, narrow, bin));
            sum = sum.plus(product.times(term.getValue()));
        }
        return sum;
    }

    /** The mean that goes with {@link #overDistinctEvents}. It has the gradient of the product of the means. */
    private Measured distinctMean(List<Integer> product, int term, NarrowBins.Bin narrow, int bin) {
        Measured plain = narrow.means().weight().constant(1);
        double tuples = 1;
        for (int i = 0; i < product.size(); i++) {
            plain = plain.times(mean(product.get(i), term, narrow));
            tuples *= (double) (narrow.means().events() - i);
        }
        return product.size() < 2
                ? plain
                : plain.plus(
                        tuples > 0
                                ? overDistinctEvents(product, term, narrow, bin) / tuples - plain.value()
                                : Double.NaN);
    }

    private Measured ofMeans(Polynomial polynomial, Means means) {
        Measured sum = means.weight().constant(0);
        for (Map.Entry<List<Integer>, Double> term : polynomial.terms().entrySet()) {
            Measured product = sum.constant(term.getValue());
            for (int correlator : term.getKey()) {
                product = product.times(means.correlator(2 * correlators.indexOf(correlator)));
            }
            sum = sum.plus(product);
        }
        return sum;
    }

    /**
     * The sum, over tuples of distinct events, of the product of some correlators' first terms (0) or second terms (1).
     * It is found as {@link TupleSums} finds one over distinct tracks.
     */
    private double overDistinctEvents(List<Integer> product, int term, NarrowBins.Bin narrow, int bin) {
        int[] places = Objects.requireNonNull(choices.get(product));
        double[] inOneEvent = new double[places.length];
        for (int bits = 1; bits < places.length; bits++) {
            inOneEvent[bits] = places[bits] >= 0
                    ? narrow.sums()[firstPower + 2 * (factors.length * bin + places[bits]) + term]
                    : mean(product.get(Integer.numberOfTrailingZeros(bits)), term, narrow)
                                    .value()
                            * (double) narrow.means().events();
        }
        double[] distinct = new double[places.length];
        distinct[0] = 1;
        for (int bits = 1; bits < places.length; bits++) {
            for (int part = bits; part > 0; part = (part - 1) & bits) {
                if ((part & Integer.lowestOneBit(bits)) != 0) {
                    distinct[bits] +=
                            TupleSums.coincidence(Integer.bitCount(part)) * inOneEvent[part] * distinct[bits ^ part];
                }
            }
        }
        return distinct[places.length - 1];
    }

    /**
     * For each choice of a product's factors, by its bits, the place among the {@link #powers}. A choice of fewer than
     * two factors is not stored there, and has −1.
     */
    private int[] placesOfChoices(List<Integer> product) {
        return IntStream.range(0, 1 << product.size())
                .map(bits -> powers.getOrDefault(chosen(product, bits), -1))
                .toArray();
    }

    private Measured mean(int correlator, int term, NarrowBins.Bin narrow) {
        return narrow.means().terms().get(2 * correlators.indexOf(correlator) + term);
    }

    /**
     * What the second derivatives add to the variance, ½ tr (HΣ)². An error from the gradient at the measured means counts
     * that twice, which matters for a product of three or four in a thin bin with little flow.
     */
    double curvature(Polynomial polynomial, Means means) {
        List<Measured> values = new ArrayList<>();
        List<Measured> slopes = new ArrayList<>();
        for (int correlator : polynomial.correlators()) {
            values.add(ofMeans(Polynomial.of(correlator), means));
            slopes.add(ofMeans(polynomial.derivativeBy(correlator), means));
        }
        double trace = 0;
        for (int i = 0; i < values.size(); i++) {
            for (int j = 0; j < values.size(); j++) {
                trace += slopes.get(i).covarianceWith(values.get(j))
                        * slopes.get(j).covarianceWith(values.get(i));
            }
        }
        return trace / 2;
    }
}
