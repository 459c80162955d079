package org.vnstream.analysis.statistics;

import java.util.List;

/**
 * The means of some {@link Averages}.
 *
 * @param terms the plain means of what was kept: each number times the event's weight
 * @param weight the mean weight of an event
 */
public record Means(List<Measured> terms, Measured weight, long events) {
    /** The weighted mean of a number. */
    public Measured of(int i) {
        return terms.get(i).over(weight);
    }

    /** A correlator, whose sum over tuples is number i, and whose count of tuples is the next. */
    public Measured correlator(int i) {
        return terms.get(i).over(terms.get(i + 1));
    }

    /** The product of two terms over pairs of distinct events. That of the means is biased by their covariance. */
    Measured distinctProduct(int i, int j) {
        return terms.get(i).times(terms.get(j)).plus(-terms.get(i).covarianceWith(terms.get(j)));
    }

    /** The cube of a term over triples of distinct events, given the sum of its cubes. */
    public Measured distinctCube(int i, double sumOfCubes) {
        Measured mean = terms.get(i);
        double n = (double) events;
        double sum = n * mean.value();
        double squares = sum * mean.value() + n * (n - 1) * mean.covarianceWith(mean);
        double distinct = (sum * sum * sum - 3 * sum * squares + 2 * sumOfCubes) / (n * (n - 1) * (n - 2));
        Measured cube = mean.times(mean).times(mean);
        return cube.plus(distinct - cube.value());
    }
}
