package org.vnstream.estimator;

/**
 * One fitted flow vector, with its covariance.
 *
 * @param n the order
 * @param x v_n cos nΨ_n
 * @param y v_n sin nΨ_n
 * @param varianceX the variance of x
 * @param varianceY the variance of y
 * @param covarianceXY their covariance
 */
public record FittedHarmonic(int n, double x, double y, double varianceX, double varianceY, double covarianceXY) {
    /** v_n. As the length of a noisy vector it is biased upward. */
    public double v() {
        return Math.sqrt(x * x + y * y);
    }

    /** Whether v_n is above 0. A fit at the boundary can have a v_n of exactly 0, which points nowhere. */
    public boolean hasPlane() {
        return v() > 0;
    }

    /** The event plane Ψ_n, in [0, 2π/n). It is 0 where there is none. */
    public double psi() {
        double psi = Azimuth.wrap(Math.atan2(y, x)) / n;
        return hasPlane() && psi < Azimuth.TURN / n ? psi : 0;
    }

    /** The standard error of v_n. */
    public double vError() {
        return hasPlane() ? Math.sqrt(varianceAlong(x / v(), y / v())) : Math.sqrt(noise() / 2);
    }

    /** The standard error of Ψ_n, which is infinite where v_n is 0. */
    public double psiError() {
        return hasPlane() ? Math.sqrt(varianceAlong(-y / v(), x / v())) / (n * v()) : Double.POSITIVE_INFINITY;
    }

    /** What the noise adds to v_n² on average: the trace of the covariance. */
    public double noise() {
        return varianceX + varianceY;
    }

    /** The fit that the same event would give if every particle were turned by the angle. */
    public FittedHarmonic rotated(double angle) {
        double cos = Math.cos(n * angle);
        double sin = Math.sin(n * angle);
        return new FittedHarmonic(
                n,
                cos * x - sin * y,
                sin * x + cos * y,
                varianceAlong(cos, -sin),
                varianceAlong(sin, cos),
                cos * sin * (varianceX - varianceY) + (cos * cos - sin * sin) * covarianceXY);
    }

    private double varianceAlong(double cos, double sin) {
        return Math.max(0, cos * cos * varianceX + 2 * cos * sin * covarianceXY + sin * sin * varianceY);
    }
}
