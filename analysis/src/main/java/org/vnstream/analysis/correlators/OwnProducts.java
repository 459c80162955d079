package org.vnstream.analysis.correlators;

import org.vnstream.estimator.TrackSums;

/** Sums over single tracks, of products of two orders' dual functions a and b. */
record OwnProducts(Complex a, Complex ab, Complex abConjugate, Complex aByNormB, Complex bByNormA, double norms) {

    /** Over the tracks whose mask is 1, at the orders m and n. */
    static OwnProducts of(Tracks tracks, double[] mask, int m, int n) {
        double[] sums = TrackSums.products(
                mask, tracks.real(m), tracks.imaginary(m), tracks.real(n), tracks.imaginary(n), tracks.size());
        return new OwnProducts(
                Complex.at(sums, 0),
                Complex.at(sums, 2),
                Complex.at(sums, 4),
                Complex.at(sums, 6),
                Complex.at(sums, 8),
                sums[10]);
    }
}
