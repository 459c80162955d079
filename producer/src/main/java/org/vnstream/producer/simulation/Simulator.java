package org.vnstream.producer.simulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.Event;
import org.vnstream.avro.TrueHarmonic;
import org.vnstream.estimator.Flow;
import org.vnstream.estimator.Harmonic;
import org.vnstream.producer.EventSource;
import org.vnstream.schemas.FloatColumn;

/** Makes events numbered from 0, each with its truth. Their run and time are left for the caller. */
public final class Simulator implements EventSource {
    private final SimulationSettings settings;
    private final long runSeed;
    private long next;

    public Simulator(SimulationSettings settings) {
        this.settings = settings;
        runSeed = new SplitMix64(settings.seed()).nextLong();
    }

    /** The azimuths of one event in planes of the caller's choice, drawn from max(f, 0). */
    public static double[] azimuths(Flow flow, int multiplicity, long seed) {
        float[] phi = new float[multiplicity];
        new AzimuthSampler(flow, new SplitMix64(new SplitMix64(seed).nextLong())).fill(phi, multiplicity, null);
        return IntStream.range(0, multiplicity).mapToDouble(i -> phi[i]).toArray();
    }

    @Override
    public @Nullable Event next() {
        return next < settings.events().orElse(Long.MAX_VALUE) ? event(next++) : null;
    }

    @Override
    public OptionalDouble progress() {
        long events = settings.events().orElse(-1);
        return events < 0 ? OptionalDouble.empty() : OptionalDouble.of(events == 0 ? 1 : (double) next / events);
    }

    /**
     * The event of this number, whichever were made before. The detector and the faults draw numbers of their own, so
     * one seed emits the same particles whatever is lost.
     */
    public Event event(long number) {
        UniformRandomProvider seeds = new SplitMix64(runSeed ^ new SplitMix64(number).nextLong());
        UniformRandomProvider random = new SplitMix64(seeds.nextLong());
        Collision collision = Collision.draw(settings, number, random);

        Event event = new Event();
        event.setNumber(number);
        collision.centrality().ifPresent(centrality -> {
            event.setCentrality(centrality);
            event.setImpactParameter(Collision.impactParameter(centrality));
        });
        List<TrueHarmonic> truth = new ArrayList<>();
        for (Harmonic harmonic : collision.flow().harmonics()) {
            truth.add(new TrueHarmonic(harmonic.n(), harmonic.v(), harmonic.psi()));
        }
        event.setTruth(truth);

        float[][] columns = emit(collision, random);
        lose(columns, number, new SplitMix64(seeds.nextLong()));
        event.setPhi(FloatColumn.of(columns[0]));
        if (settings.kinematics()) {
            event.setPt(FloatColumn.of(columns[1]));
            event.setEta(FloatColumn.of(columns[2]));
            event.setCharge(FloatColumn.of(columns[3]));
        }
        return event;
    }

    /** φ and, with kinematics, pt, η and charge. */
    private float[][] emit(Collision collision, UniformRandomProvider random) {
        int flowing = collision.multiplicity();
        int partners = (int) Math.rint(settings.pairFraction() * flowing);
        float[][] columns = new float[settings.kinematics() ? 4 : 1][flowing + partners];
        double[] factors = settings.ptDependent() ? new double[flowing] : null;
        ContinuousSampler exponential = ZigguratSampler.Exponential.of(random);
        for (int i = 0; settings.kinematics() && i < flowing; i++) {
            columns[1][i] = (float) PtSpectrum.draw(exponential);
            columns[2][i] = (float) (settings.etaMax() * (2 * random.nextDouble() - 1));
            columns[3][i] = 2 * random.nextInt(2) - 1;
            if (factors != null) {
                factors[i] = PtSpectrum.flowFactor(columns[1][i]);
            }
        }
        new AzimuthSampler(collision.flow(), random).fill(columns[0], flowing, factors);
        for (float[] column : columns) {
            System.arraycopy(column, 0, column, flowing, partners);
        }
        return columns;
    }

    /** Shortens the columns to the particles that are seen. */
    private void lose(float[][] columns, long number, UniformRandomProvider random) {
        List<Fault.WeakSector> weak = new ArrayList<>();
        for (Fault fault : settings.faults()) {
            if (fault instanceof Fault.WeakSector sector && sector.affects(number)) {
                weak.add(sector);
            }
        }
        if (weak.isEmpty() && settings.detector().isUniform()) {
            return;
        }
        float[] phi = columns[0];
        int seen = 0;
        for (int i = 0; i < phi.length; i++) {
            double efficiency = settings.detector().efficiency(phi[i]);
            for (Fault.WeakSector sector : weak) {
                efficiency *= sector.efficiencyAt(phi[i]);
            }
            if (random.nextDouble() < efficiency) {
                for (float[] column : columns) {
                    column[seen] = column[i];
                }
                seen++;
            }
        }
        for (int c = 0; c < columns.length; c++) {
            columns[c] = Arrays.copyOf(columns[c], seen);
        }
    }
}
