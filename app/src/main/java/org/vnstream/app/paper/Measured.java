package org.vnstream.app.paper;

import java.util.Arrays;
import org.apache.commons.math3.stat.StatUtils;

/** A number with its statistical error, from so many events. */
record Measured(double value, double error, int events) {
    static Measured exact(double value) {
        return new Measured(value, 0, 1);
    }

    static Measured mean(double[] values) {
        return new Measured(
                StatUtils.mean(values), Math.sqrt(StatUtils.variance(values) / values.length), values.length);
    }

    /** The sample variance. Its error comes from the fourth moment, so the values need not be Gaussian. */
    static Measured variance(double[] values) {
        double mean = StatUtils.mean(values);
        Measured squares =
                mean(Arrays.stream(values).map(x -> (x - mean) * (x - mean)).toArray());
        return new Measured(StatUtils.variance(values), squares.error, values.length);
    }

    Measured squareRoot() {
        return new Measured(Math.sqrt(value), error / (2 * Math.sqrt(value)), events);
    }

    /** The error that the same measurement has with another number of events. */
    double errorWith(int otherEvents) {
        return error * Math.sqrt((double) events / otherEvents);
    }
}
