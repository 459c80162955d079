package org.vnstream.producer.simulation;

import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;
import org.vnstream.estimator.Azimuth;
import org.vnstream.estimator.Flow;
import org.vnstream.estimator.Harmonic;

/** Draws azimuths from max(f, 0) by rejection. It takes sines from a table, since they would be most of its time. */
final class AzimuthSampler {
    private static final int TABLE_BITS = 10;
    private static final int REST_BITS = Integer.SIZE - TABLE_BITS;
    private static final double UNIT = Azimuth.TURN / 0x1p32;
    private static final double[] COS = new double[1 << TABLE_BITS];
    private static final double[] SIN = new double[1 << TABLE_BITS];

    static {
        for (int i = 0; i < COS.length; i++) {
            COS[i] = StrictMath.cos(Azimuth.TURN * i / COS.length);
            SIN[i] = StrictMath.sin(Azimuth.TURN * i / COS.length);
        }
    }

    private final UniformRandomProvider random;
    private final double[] a = new double[Harmonic.MAX_ORDER + 1];
    private final double[] b = new double[Harmonic.MAX_ORDER + 1];
    private int order;
    private double amplitude;

    AzimuthSampler(Flow flow, UniformRandomProvider random) {
        this.random = random;
        for (Harmonic harmonic : flow.harmonics()) {
            a[harmonic.n()] = 2 * harmonic.x();
            b[harmonic.n()] = 2 * harmonic.y();
            order = Math.max(order, harmonic.n());
            amplitude += 2 * harmonic.v();
        }
    }

    /** Sets the first {@code count} angles. Every v_n is multiplied by the particle's factor, or by 1 without factors. */
    void fill(float[] phi, int count, double @Nullable [] factors) {
        for (int i = 0; i < count; ) {
            // The upper half of the bits is the angle, and the lower half the height.
            long bits = random.nextLong();
            long angle = bits >>> Integer.SIZE;
            double factor = factors == null ? 1 : factors[i];
            double height = (bits & 0xFFFF_FFFFL) * 0x1p-32 * (1 + factor * amplitude);
            phi[i] = (float) ((double) angle * UNIT);
            // The next try overwrites a rejected angle. A branch here could not be predicted, so the sign bit decides.
            i += (int) (Double.doubleToRawLongBits(height - 1 - factor * waves(angle)) >>> 63);
        }
    }

    /** One angle, for a particle that also has its own v1 about a plane. */
    float draw(double factor, double v1, double plane) {
        while (true) {
            long angle = random.nextLong() >>> Integer.SIZE;
            double phi = (double) angle * UNIT;
            double height = random.nextDouble() * (1 + factor * amplitude + 2 * Math.abs(v1));
            if (height < 1 + factor * waves(angle) + 2 * v1 * StrictMath.cos(phi - plane)) {
                return (float) phi;
            }
        }
    }

    /** f − 1, to 1e-9. */
    private double waves(long angle) {
        int cell = (int) (angle >>> REST_BITS);
        double rest = (double) (angle & ((1 << REST_BITS) - 1)) * UNIT;
        double restCos = 1 - rest * rest / 2;
        double restSin = rest * (1 - rest * rest * (1.0 / 6));
        double cos = COS[cell] * restCos - SIN[cell] * restSin;
        double sin = SIN[cell] * restCos + COS[cell] * restSin;
        // Clenshaw's recurrence, for the cosines and the sines.
        double cosines = 0;
        double cosinesBefore = 0;
        double sines = 0;
        double sinesBefore = 0;
        for (int k = order; k > 0; k--) {
            double nextCosines = 2 * cos * cosines + (a[k] - cosinesBefore);
            double nextSines = 2 * cos * sines + (b[k] - sinesBefore);
            cosinesBefore = cosines;
            sinesBefore = sines;
            cosines = nextCosines;
            sines = nextSines;
        }
        return cos * cosines - cosinesBefore + sin * sines;
    }
}
