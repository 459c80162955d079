package org.vnstream.estimator;

/**
 * The paper's "MLE-mod", for an event plane that is drawn for each particle from a Gaussian of variance σ².
 *
 * <p>Such particles follow the plain density with v_n replaced by v_n exp(−n²σ²/2). The likelihood depends on that
 * product alone, and the plain fit measures it. So angles cannot give both factors, and each method here takes outside
 * knowledge of one and gives the maximum-likelihood value of the other.
 *
 * @param v v_n without the smearing
 * @param vError its standard error
 * @param variance σ², in rad²
 * @param varianceError its standard error
 */
public record SmearedPlane(double v, double vError, double variance, double varianceError) {
    /** Beyond this σ², in rad², a plane is all but uniform and nothing of v_n is left to scale back. */
    private static final double MAX_VARIANCE = 4;

    /** v_n, when σ² is known. */
    public static SmearedPlane withKnownVariance(FittedHarmonic fit, double variance) {
        return withConstrainedVariance(fit, variance, 0);
    }

    /** v_n, when σ² has a Gaussian constraint. The angles cannot pull σ² from its centre; its width adds to the error. */
    public static SmearedPlane withConstrainedVariance(FittedHarmonic fit, double variance, double varianceError) {
        if (!(variance >= 0 && variance <= MAX_VARIANCE && varianceError >= 0 && varianceError <= MAX_VARIANCE)) {
            throw new IllegalArgumentException("the plane's variance and its error must be from 0 to " + MAX_VARIANCE
                    + " rad^2, not " + variance + " and " + varianceError);
        }
        double rate = fit.n() * fit.n() / 2.0;
        double gain = Math.exp(rate * variance);
        double v = gain * fit.v();
        return new SmearedPlane(v, Math.hypot(gain * fit.vError(), v * rate * varianceError), variance, varianceError);
    }

    /** σ², when v_n is known. It is 0 where the fit exceeds v_n, and infinite where the fit is 0. */
    public static SmearedPlane withKnownFlow(FittedHarmonic fit, double v) {
        if (!(v > 0 && v <= 1)) {
            throw new IllegalArgumentException("a known v" + fit.n() + " must be above 0 and at most 1, not " + v);
        }
        double rate = fit.n() * fit.n() / 2.0;
        double product = Math.min(fit.v(), v);
        return new SmearedPlane(v, 0, Math.log(v / product) / rate, fit.vError() / (rate * product));
    }
}
