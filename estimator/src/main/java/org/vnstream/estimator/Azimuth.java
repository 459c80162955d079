package org.vnstream.estimator;

/** Angles around the beam. */
public final class Azimuth {
    /** 2π. */
    public static final double TURN = 2 * Math.PI;

    private static final double[] BY_SIGN = {0, TURN};

    private Azimuth() {}

    /** The same direction in [0, 2π), for any finite angle. */
    public static double wrap(double phi) {
        // Generators give angles in (−π, π], whose sign a branch could not predict.
        double wrapped = phi + BY_SIGN[(int) (Double.doubleToRawLongBits(phi) >>> 63)];
        return wrapped >= 0 && wrapped < TURN ? wrapped : wrapFar(phi);
    }

    private static double wrapFar(double phi) {
        if (!Double.isFinite(phi)) {
            throw new IllegalArgumentException("an angle must be finite, not " + phi);
        }
        double reduced = Math.atan2(Math.sin(phi), Math.cos(phi));
        double wrapped = reduced < 0 ? reduced + TURN : reduced;
        return wrapped < TURN ? Math.abs(wrapped) : 0;
    }
}
