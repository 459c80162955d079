package org.vnstream.producer.simulation;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.vnstream.avro.Event;
import org.vnstream.estimator.Azimuth;
import org.vnstream.schemas.FloatColumn;
import org.vnstream.schemas.PdgCharge;

/** The particles of one simulated event, as columns. Those that flow come first. */
final class Emission {
    /** The spread of a jet about its axis, in φ and in η. */
    private static final double JET_WIDTH = 0.15;

    final float[] phi;
    final float[] pt;
    final float[] eta;
    final float[] charge;
    final int[] pid;

    /** The mean factor on the flow of the particles that flow, but for its dependence on pt. */
    final double meanFactor;

    private final SimulationSettings settings;
    private final Sources sources;
    private int size;

    /** Species and jets draw from {@code extra}, so they leave the rest as it would be. */
    Emission(
            SimulationSettings settings,
            Collision collision,
            UniformRandomProvider random,
            UniformRandomProvider extra) {
        this.settings = settings;
        sources = settings.sources();
        int central = collision.multiplicity();
        int flowing = central + sources.forwardCount(central);
        int partners = (int) Math.rint(settings.pairFraction() * central);
        int inJets = extra.nextDouble() < sources.dijetShare() ? 2 * sources.jetParticles() : 0;
        size = flowing + partners + inJets;
        phi = new float[size];
        pt = new float[settings.kinematics() ? size : 0];
        eta = new float[pt.length];
        charge = new float[pt.length];
        pid = new int[sources.species().isEmpty() ? 0 : size];

        double[] factors = new double[settings.kinematics() ? flowing : 0];
        ContinuousSampler exponential = ZigguratSampler.Exponential.of(random);
        double sum = 0;
        for (int i = 0; i < factors.length; i++) {
            drawKinematics(i, exponential, random);
            double own = sources.varies() ? drawKind(i, i >= central, extra) : 1;
            factors[i] = own * (settings.ptDependent() ? PtSpectrum.flowFactor(pt[i]) : 1);
            sum += own;
        }
        meanFactor = factors.length == 0 ? 1 : sum / factors.length;
        AzimuthSampler sampler = new AzimuthSampler(collision.flow(), random);
        if (sources.directedSlope() == 0) {
            sampler.fill(phi, flowing, factors.length == 0 ? null : factors);
        }
        for (int i = 0; sources.directedSlope() != 0 && i < flowing; i++) {
            phi[i] = sampler.draw(factors[i], sources.directedSlope() * eta[i], collision.reactionPlane());
        }
        for (int i = 0; i < partners; i++) {
            copy(i, flowing + i);
        }
        addJets(size - inJets, extra);
    }

    private void drawKinematics(int i, ContinuousSampler exponential, UniformRandomProvider random) {
        pt[i] = (float) PtSpectrum.draw(exponential);
        eta[i] = (float) (settings.etaMax() * (2 * random.nextDouble() - 1));
        charge[i] = 2 * random.nextInt(2) - 1;
    }

    /** Gives a particle its species and place, and returns the factor on its flow. */
    private double drawKind(int i, boolean isForward, UniformRandomProvider random) {
        Sources.Forward forward = sources.forward();
        if (isForward && forward != null) {
            // A forward counter does not identify what it sees.
            eta[i] = (float) random.nextDouble(forward.etaLow(), forward.etaHigh());
            return forward.flowFactor();
        }
        double factor = 1 - sources.asymmetry() * Math.signum(eta[i]);
        if (pid.length > 0) {
            Sources.Species species = sources.speciesAt(random.nextDouble());
            pid[i] = charge[i] > 0 ? species.pid() : -species.pid();
            charge[i] = (float) PdgCharge.of(pid[i]);
            factor *= species.flowFactor();
        }
        return factor;
    }

    private void addJets(int first, UniformRandomProvider random) {
        ContinuousSampler gaussian = ZigguratSampler.NormalizedGaussian.of(random);
        ContinuousSampler exponential = ZigguratSampler.Exponential.of(random);
        double axis = random.nextDouble(Azimuth.TURN);
        double[] centres = {
            settings.etaMax() * (2 * random.nextDouble() - 1), settings.etaMax() * (2 * random.nextDouble() - 1)
        };
        for (int i = first; i < size; i++) {
            phi[i] = (float) Azimuth.wrap(axis + Math.PI * (i % 2) + JET_WIDTH * gaussian.sample());
            if (settings.kinematics()) {
                drawKinematics(i, exponential, random);
                double drawn = centres[i % 2] + JET_WIDTH * gaussian.sample();
                // One that would leave the detector keeps its even place in it.
                eta[i] = Math.abs(drawn) < settings.etaMax() ? (float) drawn : eta[i];
                if (pid.length > 0) {
                    drawKind(i, false, random);
                }
            }
        }
    }

    /** Keeps the particles, asked for in order by their index, for which something holds. */
    void keep(IntPredicate seen) {
        int kept = 0;
        for (int i = 0; i < size; i++) {
            if (seen.test(i)) {
                copy(i, kept++);
            }
        }
        size = kept;
    }

    void writeTo(Event event) {
        event.setPhi(column(phi));
        if (settings.kinematics()) {
            event.setPt(column(pt));
            event.setEta(column(eta));
            event.setCharge(column(charge));
        }
        if (!sources.species().isEmpty()) {
            event.setPid(Arrays.stream(pid, 0, size).boxed().toList());
        }
    }

    private List<Float> column(float[] values) {
        return FloatColumn.of(size == values.length ? values : Arrays.copyOf(values, size));
    }

    private void copy(int from, int to) {
        phi[to] = phi[from];
        if (pt.length > 0) {
            pt[to] = pt[from];
            eta[to] = eta[from];
            charge[to] = charge[from];
        }
        if (pid.length > 0) {
            pid[to] = pid[from];
        }
    }
}
