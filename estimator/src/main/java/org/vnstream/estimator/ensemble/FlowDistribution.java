package org.vnstream.estimator.ensemble;

import java.util.List;

/**
 * The distribution of the true v_n over events.
 *
 * @param high the upper edge of the last of the equal bins, which start at 0
 * @param probabilities the share of the events in each bin
 * @param mean the mean of v_n
 * @param meanError its statistical error
 * @param spread the standard deviation of v_n
 * @param spreadError its statistical error
 * @param iterations the steps of expectation maximisation that were taken
 */
public record FlowDistribution(
        double high,
        List<Double> probabilities,
        double mean,
        double meanError,
        double spread,
        double spreadError,
        int iterations) {
    public FlowDistribution {
        probabilities = List.copyOf(probabilities);
    }
}
