package org.vnstream.producer.simulation;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.Event;
import org.vnstream.avro.TrueHarmonic;
import org.vnstream.estimator.Flow;
import org.vnstream.estimator.Harmonic;
import org.vnstream.formats.EventSource;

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
     * one seed emits the same particles whatever is lost, as long as they have the same kinematics.
     */
    public Event event(long number) {
        long own = number % 2 == 1 && happens(Fault.Kind.DOUBLED_EVENTS, number) ? number - 1 : number;
        Event event = collision(own, runSeed, happens(Fault.Kind.CENTRAL_TRIGGER, own));
        if (happens(Fault.Kind.PILE_UP, own)) {
            Readout.overlay(event, collision(own, ~runSeed, false));
        }
        if (!settings.faults().isEmpty()) {
            Readout.distort(event, settings, new SplitMix64(new SplitMix64(runSeed + own).nextLong()));
        }
        return event;
    }

    /** Whether the event is in the share that a change gives. */
    private boolean happens(Fault.Kind kind, long number) {
        double share = settings.change(kind, number);
        if (kind == Fault.Kind.DOUBLED_EVENTS) {
            // Only an odd number can be a copy, and each copy is one distinct event less.
            share = 2 * share / (1 + share);
        }
        return share > 0
                && new SplitMix64(new SplitMix64(number).nextLong()
                                        + runSeed * kind.word().hashCode())
                                .nextDouble()
                        < share;
    }

    private Event collision(long number, long seed, boolean central) {
        UniformRandomProvider seeds = new SplitMix64(seed ^ new SplitMix64(number).nextLong());
        UniformRandomProvider random = new SplitMix64(seeds.nextLong());
        Collision collision = Collision.draw(settings, number, central, random);

        Event event = new Event();
        event.setNumber(number);
        if (SimulationSettings.has(settings.faults(), Fault.Kind.CENTRAL_TRIGGER)) {
            event.setTrigger(central ? "central" : "minimum-bias");
        }
        collision.centrality().ifPresent(centrality -> {
            event.setCentrality(centrality);
            event.setImpactParameter(Collision.impactParameter(centrality));
        });
        UniformRandomProvider forLosses = new SplitMix64(seeds.nextLong());
        UniformRandomProvider extra = new SplitMix64(seeds.nextLong());
        Geometry geometry = settings.geometry();
        if (geometry.vertexSigma() > 0) {
            event.setVertexZ(geometry.vertexSigma()
                            * ZigguratSampler.NormalizedGaussian.of(extra).sample()
                    + settings.change(Fault.Kind.VERTEX_SHIFT, number));
        }
        if (geometry.plane() != Geometry.ReactionPlane.HIDDEN) {
            event.setReactionPlane(collision.reactionPlane());
        }
        Emission emission = new Emission(settings, collision, random, extra);
        List<TrueHarmonic> truth = new ArrayList<>();
        for (Harmonic harmonic : collision.flow().harmonics()) {
            truth.add(new TrueHarmonic(harmonic.n(), Math.min(1, harmonic.v() * emission.meanFactor), harmonic.psi()));
        }
        event.setTruth(truth);
        lose(emission, event, forLosses);
        emission.writeTo(event);
        return event;
    }

    private void lose(Emission particles, Event event, UniformRandomProvider random) {
        long number = event.getNumber();
        List<Losses> all = new ArrayList<>(settings.losses());
        List<Fault.WeakSector> weak = new ArrayList<>();
        for (Fault fault : settings.faults()) {
            if (fault instanceof Fault.WeakSector sector && sector.affects(number)) {
                weak.add(sector);
            } else if (fault instanceof Fault.Loss loss && loss.affects(number)) {
                all.add(loss.losses());
            }
        }
        double aged = settings.changes(Fault.Kind.AGEING, number)
                .mapToDouble(change -> change.value() * (double) (number - change.from()))
                .sum();
        double kept = 1 - settings.change(Fault.Kind.TRACK_LOSS, number) - aged;
        if (weak.isEmpty() && settings.detector().isUniform() && all.isEmpty() && kept == 1) {
            return;
        }
        float vertexZ =
                event.getVertexZ() == null ? Float.NaN : event.getVertexZ().floatValue();
        particles.keep(i -> {
            double efficiency = kept * settings.detector().efficiency(particles.phi[i]);
            for (Fault.WeakSector sector : weak) {
                efficiency *= sector.efficiencyAt(particles.phi[i]);
            }
            for (Losses losses : all) {
                efficiency *= losses.efficiency(
                        particles.phi[i], particles.pt[i], particles.eta[i], particles.charge[i], vertexZ);
            }
            return random.nextDouble() < efficiency;
        });
    }
}
