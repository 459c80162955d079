package org.vnstream.analysis.statistics;

import java.util.List;
import org.vnstream.analysis.sums.Layout;
import org.vnstream.estimator.ensemble.Comoments;

/** Room in the sums for a few numbers of each event. Where events are weighted, it keeps w·x and w in their place. */
public final class Averages {
    private final Comoments moments;
    private final boolean weighted;

    public Averages(Layout layout, int dimension, boolean weighted) {
        this.moments = layout.comoments(weighted ? dimension + 1 : dimension);
        this.weighted = weighted;
    }

    public void add(double[] sums, double eventWeight, double... values) {
        double[] terms = values;
        if (weighted) {
            terms = new double[values.length + 1];
            for (int i = 0; i < values.length; i++) {
                terms[i] = eventWeight * values[i];
            }
            terms[values.length] = eventWeight;
        }
        moments.add(sums, terms);
    }

    long events(double[] sums) {
        return moments.count(sums);
    }

    public Means means(double[] sums) {
        int size = moments.dimension();
        double[] values = new double[size];
        double[][] covariance = new double[size][size];
        for (int i = 0; i < size; i++) {
            values[i] = moments.mean(sums, i);
            for (int j = 0; j < size; j++) {
                covariance[i][j] = moments.covariance(sums, i, j) / (double) events(sums);
            }
        }
        List<Measured> terms = Measured.all(values, covariance);
        return new Means(terms, weighted ? terms.get(size - 1) : terms.get(0).constant(1), events(sums));
    }

    /**
     * For a migration: the stored co-moments of M·(x, 1), from those of x that start at {@code offset}. Each row of the
     * matrix has a factor for each x, and then a constant.
     */
    public static double[] mapped(double[] old, int offset, double[]... matrix) {
        Comoments before = new Comoments(offset, matrix[0].length - 1);
        double[] after = new double[new Comoments(0, matrix.length).size()];
        long events = before.count(old);
        after[0] = (double) events;
        for (int row = 0, next = 1 + matrix.length; events > 0 && row < matrix.length; row++) {
            after[1 + row] = matrix[row][before.dimension()];
            for (int i = 0; i < before.dimension(); i++) {
                after[1 + row] += matrix[row][i] * before.mean(old, i);
            }
            for (int column = 0; column <= row; column++, next++) {
                for (int i = 0; events > 1 && i < before.dimension(); i++) {
                    for (int j = 0; j < before.dimension(); j++) {
                        after[next] += matrix[row][i]
                                * matrix[column][j]
                                * before.covariance(old, i, j)
                                * (double) (events - 1);
                    }
                }
            }
        }
        return after;
    }
}
