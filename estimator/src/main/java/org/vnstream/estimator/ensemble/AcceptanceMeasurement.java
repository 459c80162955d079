package org.vnstream.estimator.ensemble;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.vnstream.estimator.Acceptance.Sector;
import org.vnstream.estimator.Azimuth;
import org.vnstream.estimator.Particles;

/**
 * Measures a detector's acceptance from where the particles of many events fall. The event planes must be random: if
 * they are not, the flow itself is taken for acceptance, and correcting for it erases the flow.
 */
public final class AcceptanceMeasurement {
    /** Sectors of 5°. The steps that they leave are harmonics near order 72, which no fit sees. */
    public static final int DEFAULT_SECTORS = 72;

    /** A sector is dead under this share of a typical one. A few stray hits must not earn it a huge weight. */
    private static final double DEAD_BELOW = 0.02;

    /** With fewer particles in a typical sector, its efficiency is known to worse than 10%. */
    private static final int LEAST_PER_SECTOR = 100;

    private final long[] counts;
    private final double[] weights;

    /** With equal sectors, from 4 to 720. */
    public AcceptanceMeasurement(int sectors) {
        if (sectors < 4 || sectors > 720) {
            throw new IllegalArgumentException("the acceptance is measured in 4 to 720 sectors, not " + sectors);
        }
        counts = new long[sectors];
        weights = new double[sectors];
    }

    /** Adds one event. Its weights count, so the result is what is left to correct after them. */
    public void add(Particles particles) {
        for (int i = 0; i < particles.size(); i++) {
            add(particles.phi(i), particles.weight(i));
        }
    }

    /** Adds one particle, at any finite angle. */
    public void add(double phi, double weight) {
        int sector = Math.min(counts.length - 1, (int) (Azimuth.wrap(phi) / Azimuth.TURN * counts.length));
        counts[sector]++;
        weights[sector] += weight;
    }

    /** The same particles in fewer sectors, whose number must divide the present one. */
    public AcceptanceMeasurement coarsened(int sectors) {
        AcceptanceMeasurement coarse = new AcceptanceMeasurement(sectors);
        if (counts.length % sectors != 0) {
            throw new IllegalArgumentException(counts.length + " sectors cannot be joined into " + sectors);
        }
        for (int i = 0; i < counts.length; i++) {
            coarse.counts[i * sectors / counts.length] += counts[i];
            coarse.weights[i * sectors / counts.length] += weights[i];
        }
        return coarse;
    }

    /** The particles added so far. */
    public long particles() {
        return Arrays.stream(counts).sum();
    }

    /** The particles in a typical sector. */
    public long typical() {
        // The sector that holds the median particle is typical even when most of the circle is dead.
        long[] sorted = Arrays.stream(counts).sorted().toArray();
        long typical = 0;
        long half = particles() / 2;
        for (int i = 0; half > 0; i++) {
            typical = sorted[i];
            half -= typical;
        }
        return typical;
    }

    /** Whether there are enough particles for {@link #sectors}. */
    public boolean isEnough() {
        return typical() >= LEAST_PER_SECTOR;
    }

    /** The efficiencies, with 1 for the best sector and 0 for a dead one. Too few particles are refused. */
    public List<Sector> sectors() {
        long typical = typical();
        if (typical < LEAST_PER_SECTOR) {
            throw new IllegalArgumentException("too few particles to measure the acceptance: a typical one of the "
                    + counts.length + " sectors holds " + typical + ", and " + LEAST_PER_SECTOR + " are needed");
        }
        double best = Arrays.stream(weights).max().orElseThrow();
        List<Sector> sectors = new ArrayList<>();
        for (int i = 0; i < counts.length; i++) {
            sectors.add(new Sector(
                    Azimuth.TURN * i / counts.length,
                    Azimuth.TURN * (i + 1) / counts.length,
                    counts[i] < DEAD_BELOW * typical ? 0 : weights[i] / best));
        }
        return sectors;
    }
}
