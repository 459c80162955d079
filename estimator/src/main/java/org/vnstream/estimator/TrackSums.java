package org.vnstream.estimator;

/**
 * The sums over tracks that correlators are made of, each set in one pass on the same kernel as the fit. The rows are
 * those of {@link DualFunctions}. A complex sum takes two places, the real part first.
 */
public final class TrackSums {
    private TrackSums() {}

    /** How long the rows of that many tracks must be. Past the tracks they hold zeros. */
    public static int padded(int tracks) {
        return Kernel.padded(tracks);
    }

    /** With h = x + iy, the sums of |h|², |h|⁴, |h|⁶, h, h|h|², h|h|⁴, h², h²|h|² and h³. */
    public static double[] powers(double[] x, double[] y, int tracks) {
        return Kernel.DEFAULT.powers(x, y, padded(tracks));
    }

    /** With a = mask · (ax + i ay) and b = bx + i by, the sums of a, ab, ab*, a|b|², b|a|² and |a|²|b|². */
    public static double[] products(double[] mask, double[] ax, double[] ay, double[] bx, double[] by, int tracks) {
        return Kernel.DEFAULT.products(mask, ax, ay, bx, by, padded(tracks));
    }
}
