package org.vnstream.analysis.calibration;

import java.util.Arrays;
import org.vnstream.analysis.correlators.Complex;
import org.vnstream.estimator.Particles;

/** The mean flow vector that a finite number of events with random planes has by chance. */
final class ChanceFlow {
    private static final int ORDERS = 4;

    /** Σ |Q_n|² over the events, from n = 1 on. */
    private final double[] squares = new double[ORDERS];

    private long particles;

    void add(Particles event) {
        double[] vectors = new double[2 * ORDERS];
        for (int i = 0; i < event.size(); i++) {
            Complex direction = new Complex(event.cos(i), event.sin(i));
            Complex power = direction;
            for (int at = 0; at < vectors.length; at += 2, power = power.times(direction)) {
                vectors[at] += power.re();
                vectors[at + 1] += power.im();
            }
        }
        Arrays.setAll(squares, n -> squares[n] + Complex.at(vectors, 2 * n).dot(Complex.at(vectors, 2 * n)));
        particles += event.size();
    }

    /** The length of the mean flow vector, at the order where it is largest. */
    double size() {
        return Math.sqrt(Arrays.stream(squares).max().orElseThrow()) / (double) particles;
    }
}
