package org.vnstream.estimator.ensemble;

/**
 * The count, means and co-moments Σ (x_i − mean_i)(x_j − mean_j) of a few numbers per event. They are updated as
 * differences from the means (Welford; Chan, Golub and LeVeque), so no digits cancel. Zeros are the empty state.
 *
 * @param offset where its numbers start in the array
 * @param dimension how many numbers an event gives
 */
public record Comoments(int offset, int dimension) {
    public Comoments {
        if (offset < 0 || dimension < 1) {
            throw new IllegalArgumentException("no co-moments of dimension " + dimension + " start at " + offset);
        }
    }

    /** How much of the array it takes. */
    public int size() {
        return 1 + dimension + dimension * (dimension + 1) / 2;
    }

    /** Adds one event. */
    public void add(double[] sums, double... values) {
        if (values.length != dimension) {
            throw new IllegalArgumentException(values.length + " values for " + dimension + " dimensions");
        }
        absorb(sums, 1, values, 0, false);
    }

    /** Adds the events of another array with the same layout. */
    public void merge(double[] into, double[] from) {
        if (from[offset] != 0) {
            absorb(into, from[offset], from, offset + 1, true);
        }
    }

    /** Takes in {@code count} events, whose means start at {@code means[first]}, and their co-moments if they are spread. */
    private void absorb(double[] sums, double count, double[] means, int first, boolean spread) {
        int own = offset + 1;
        double share = count / (sums[offset] + count);
        double weight = sums[offset] * share;
        for (int i = 0, k = own + dimension; i < dimension; i++) {
            double shift = weight * (means[first + i] - sums[own + i]);
            for (int j = 0; j <= i; j++, k++) {
                sums[k] = sums[k] + shift * (means[first + j] - sums[own + j]) + (spread ? means[k] : 0);
            }
        }
        for (int i = 0; i < dimension; i++) {
            sums[own + i] += share * (means[first + i] - sums[own + i]);
        }
        sums[offset] += count;
    }

    public long count(double[] sums) {
        return (long) sums[offset];
    }

    /** NaN without events. */
    public double mean(double[] sums, int i) {
        return sums[offset] > 0 ? sums[offset + 1 + i] : Double.NaN;
    }

    /** The sample covariance. NaN under two events. */
    public double covariance(double[] sums, int i, int j) {
        int row = Math.max(i, j);
        double comoment = sums[offset + 1 + dimension + row * (row + 1) / 2 + Math.min(i, j)];
        return sums[offset] > 1 ? comoment / (sums[offset] - 1) : Double.NaN;
    }

    /** The standard error of a function of the means, from its gradient in them. NaN under two events. */
    public double error(double[] sums, double... gradient) {
        double variance = 0;
        for (int i = 0; i < dimension; i++) {
            for (int j = 0; j < dimension; j++) {
                if (gradient[i] != 0 && gradient[j] != 0) {
                    variance += gradient[i] * covariance(sums, i, j) * gradient[j];
                }
            }
        }
        return sums[offset] > 1 ? Math.sqrt(Math.max(0, variance) / sums[offset]) : Double.NaN;
    }
}
