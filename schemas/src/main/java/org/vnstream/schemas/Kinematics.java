package org.vnstream.schemas;

import java.util.stream.IntStream;

/** A particle's angles from its momentum. */
public final class Kinematics {
    private static final int STEPS = 16;
    private static final double[] ARCTANGENTS = IntStream.rangeClosed(0, STEPS)
            .mapToDouble(k -> Math.atan((double) k / STEPS))
            .toArray();

    private Kinematics() {}

    /** atan2(py, px) to 1e-15. The JDK's is a native call that takes as long as parsing the particle's line. */
    public static double azimuth(double px, double py) {
        double x = Math.abs(px);
        double y = Math.abs(py);
        double tangent = Math.min(x, y) / Math.max(x, y);
        if (!(tangent > 0)) {
            return Math.atan2(py, px);
        }
        // atan t = atan c + atan u, with u = (t - c) / (1 + t c) within 1/32 of 0, where five terms suffice.
        int k = (int) (tangent * STEPS + 0.5);
        double nearest = (double) k / STEPS;
        double u = (tangent - nearest) / (1 + tangent * nearest);
        double s = u * u;
        double octant = ARCTANGENTS[k] + u * (1 - s * (1.0 / 3 - s * (1.0 / 5 - s * (1.0 / 7 - s * (1.0 / 9)))));
        double quadrant = Math.PI / 4 + Math.copySign(Math.PI / 4 - octant, y - x);
        return Math.copySign(Math.PI / 2 - Math.copySign(Math.PI / 2 - quadrant, px), py);
    }

    /**
     * The mass for an energy and a momentum. Rounding can leave the energy of a light particle a little short, and its
     * mass is then 0. It is NaN for one that is short by more.
     */
    public static double mass(double energy, double momentum) {
        return energy >= 0.99 * momentum
                ? Math.sqrt(Math.max(0, (energy - momentum) * (energy + momentum)))
                : Double.NaN;
    }

    /** asinh(pz / pt). With the transverse mass for pt it is the rapidity. */
    public static double pseudorapidity(double pt, double pz) {
        return Math.copySign(Math.log((Math.abs(pz) + Math.sqrt(pt * pt + pz * pz)) / pt), pz);
    }
}
