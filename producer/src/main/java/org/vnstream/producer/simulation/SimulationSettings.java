package org.vnstream.producer.simulation;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.vnstream.estimator.Acceptance;
import org.vnstream.estimator.Harmonic;
import org.vnstream.schemas.Limits;
import org.vnstream.schemas.VnstreamException;

/**
 * What to simulate. Start from {@link #builder} or {@link #lhcPbPb}. An invalid value throws a {@link VnstreamException}.
 *
 * @param events how many events; empty never ends
 * @param seed the seed of the whole run
 * @param minMultiplicity the fewest particles emitted, before any loss
 * @param maxMultiplicity the most, included; it is drawn evenly between them unless there is a centrality
 * @param flow v_n by order, in planes that are random for each event. Where they add up to a density that dips under
 *     zero, max(f, 0) is sampled
 * @param v2Sigma the standard deviation of a Gaussian v2 from event to event; negative draws are discarded
 * @param besselGaussian by order, the σ of Gaussian noise on both components of the flow vector, from event to event
 * @param tiedPlanes whether Ψ4 = Ψ2, before the noise of v4
 * @param planeVariance σ² of a Gaussian Ψ2 that is drawn for each particle, in rad²
 * @param kinematics whether particles have pt, η and charge
 * @param etaMax η is even between minus and plus this
 * @param ptDependent whether each v_n grows with pt as {@link PtSpectrum#flowFactor}; its mean over pt stays v_n
 * @param centrality whether events have a centrality and an impact parameter. The multiplicity then falls
 *     from its most to its fewest at 60%, and the even harmonics follow the geometry and reach {@code flow} at 40%
 * @param pairFraction the share of the emitted particles that get a collinear partner besides: short-range non-flow
 * @param detector the share of the particles that is seen
 * @param losses what else is lost
 * @param sources species, forward particles, directed flow and jets
 * @param geometry the range of centrality, the vertex and the reaction plane
 * @param faults what goes wrong, and when
 */
public record SimulationSettings(
        OptionalLong events,
        long seed,
        int minMultiplicity,
        int maxMultiplicity,
        Map<Integer, Double> flow,
        double v2Sigma,
        Map<Integer, Double> besselGaussian,
        boolean tiedPlanes,
        double planeVariance,
        boolean kinematics,
        double etaMax,
        boolean ptDependent,
        boolean centrality,
        double pairFraction,
        Acceptance detector,
        List<Losses> losses,
        Sources sources,
        Geometry geometry,
        List<Fault> faults) {
    /** The paper's v2, v3 and v4. */
    public static final Map<Integer, Double> PAPER_FLOW = Map.of(2, 0.2, 3, 0.08, 4, 0.25);

    /** v2, v3 and v4 as in mid-central Pb+Pb at the LHC. */
    public static final Map<Integer, Double> LHC_FLOW = Map.of(2, 0.08, 3, 0.03, 4, 0.012);

    public SimulationSettings {
        flow = Map.copyOf(flow);
        besselGaussian = Map.copyOf(besselGaussian);
        faults = List.copyOf(faults);
        losses = List.copyOf(losses);
        kinematics |= sources.varies()
                || !losses.isEmpty()
                || faults.stream().anyMatch(Fault.Loss.class::isInstance)
                || has(faults, Fault.Kind.PT_SCALE);
        if (events.orElse(0) < 0) {
            throw new VnstreamException("the number of events cannot be negative: " + events.getAsLong());
        }
        requireIn("the pair fraction", pairFraction, 1);
        if (minMultiplicity < 0 || maxMultiplicity < minMultiplicity) {
            throw new VnstreamException(
                    "the multiplicity cannot run from " + minMultiplicity + " to " + maxMultiplicity);
        }
        double most = maxMultiplicity
                + Math.rint(pairFraction * maxMultiplicity)
                + sources.forwardCount(maxMultiplicity)
                + 2 * sources.jetParticles();
        if (most * (has(faults, Fault.Kind.PILE_UP) ? 2 : 1) * (has(faults, Fault.Kind.DOUBLED_TRACKS) ? 2 : 1)
                > Limits.MAX_PARTICLES) {
            throw new VnstreamException("an event can have at most " + Limits.MAX_PARTICLES + " particles");
        }
        flow.forEach((n, v) -> requireHarmonic("v" + n, n, v));
        besselGaussian.forEach((n, sigma) -> requireHarmonic("the fluctuation of v" + n, n, sigma));
        requireIn("the standard deviation of v2", v2Sigma, 0.5);
        requireIn("the variance of the plane", planeVariance, 100);
        requireIn("the range of eta", etaMax, 20);
        if (ptDependent && !kinematics) {
            throw new VnstreamException("flow that depends on pt needs particles with pt");
        }
        if (!centrality
                && (has(faults, Fault.Kind.CENTRAL_TRIGGER)
                        || geometry.mostPeripheral() != Geometry.PLAIN.mostPeripheral())) {
            throw new VnstreamException(
                    "a central trigger or a range of centrality needs --centrality or --preset pbpb");
        }
        if (geometry.vertexSigma() == 0 && has(faults, Fault.Kind.VERTEX_SHIFT)) {
            throw new VnstreamException("a vertex cannot shift unless --vertex-sigma gives events one");
        }
        for (Fault fault : faults) {
            if (fault instanceof Fault.FlowShift shift
                    && !flow.containsKey(shift.n())
                    && !besselGaussian.containsKey(shift.n())) {
                throw new VnstreamException("v" + shift.n() + " cannot shift, because it is not simulated");
            }
        }
    }

    static boolean has(List<Fault> faults, Fault.Kind kind) {
        return faults.stream().anyMatch(fault -> fault instanceof Fault.Change change && change.kind() == kind);
    }

    /** The changes of a kind that an event has. */
    Stream<Fault.Change> changes(Fault.Kind kind, long event) {
        return faults.stream()
                .flatMap(fault -> fault instanceof Fault.Change change && change.kind() == kind && change.affects(event)
                        ? Stream.of(change)
                        : Stream.empty());
    }

    /** The sum of the values of the changes of a kind that an event has. It is 0 if there are none. */
    double change(Fault.Kind kind, long event) {
        return faults.isEmpty()
                ? 0
                : changes(kind, event).mapToDouble(Fault.Change::value).sum();
    }

    private static void requireHarmonic(String what, int n, double value) {
        if (n < 1 || n > Harmonic.MAX_ORDER) {
            throw new VnstreamException("a simulated harmonic's order must be from 1 to 8, not " + n);
        }
        requireIn(what, value, 0.5);
    }

    private static void requireIn(String what, double value, double most) {
        if (!(value >= 0 && value <= most)) {
            throw new VnstreamException(what + " must be from 0 to " + most + ", not " + value);
        }
    }

    /** 1000 events of 1000 particles with the paper's flow, seed 1, seen by a perfect detector. */
    public static Builder builder() {
        return new Builder();
    }

    /** A toy of Pb+Pb collisions at the LHC: 0 to 60% central, with charged particles within |η| &lt; 0.8. */
    public static Builder lhcPbPb() {
        return builder()
                .multiplicity(230, 3300)
                .flow(Map.of(2, 0.095, 3, 0.0, 4, 0.012))
                .besselGaussian(Map.of(2, 0.022, 3, 0.02, 4, 0.007))
                .tiedPlanes(true)
                .ptDependent(true)
                .etaMax(0.8)
                .centrality(true)
                .pairFraction(0.03);
    }

    /** Each method sets the component of its name. */
    public static final class Builder {
        private OptionalLong events = OptionalLong.of(1000);
        private long seed = 1;
        private int minMultiplicity = 1000;
        private int maxMultiplicity = 1000;
        private Map<Integer, Double> flow = PAPER_FLOW;
        private double v2Sigma;
        private Map<Integer, Double> besselGaussian = Map.of();
        private boolean tiedPlanes;
        private double planeVariance;
        private boolean kinematics;
        private double etaMax = 2.5;
        private boolean ptDependent;
        private boolean centrality;
        private double pairFraction;
        private Acceptance detector = Acceptance.uniform();
        private Sources sources = Sources.PLAIN;
        private Geometry geometry = Geometry.PLAIN;
        private final List<Losses> losses = new ArrayList<>();
        private final List<Fault> faults = new ArrayList<>();

        private Builder() {}

        public Builder events(long count) {
            events = OptionalLong.of(count);
            return this;
        }

        public Builder endless() {
            events = OptionalLong.empty();
            return this;
        }

        public Builder seed(long value) {
            seed = value;
            return this;
        }

        public Builder multiplicity(int emitted) {
            return multiplicity(emitted, emitted);
        }

        public Builder multiplicity(int fewest, int most) {
            minMultiplicity = fewest;
            maxMultiplicity = most;
            return this;
        }

        public Builder flow(Map<Integer, Double> byOrder) {
            flow = byOrder;
            return this;
        }

        public Builder v2Sigma(double sigma) {
            v2Sigma = sigma;
            return this;
        }

        public Builder besselGaussian(Map<Integer, Double> sigmaByOrder) {
            besselGaussian = sigmaByOrder;
            return this;
        }

        public Builder tiedPlanes(boolean on) {
            tiedPlanes = on;
            return this;
        }

        public Builder planeVariance(double variance) {
            planeVariance = variance;
            return this;
        }

        public Builder kinematics(boolean on) {
            kinematics = on;
            return this;
        }

        public Builder etaMax(double eta) {
            etaMax = eta;
            return this;
        }

        /** Turning it on turns on the kinematics too. */
        public Builder ptDependent(boolean on) {
            ptDependent = on;
            kinematics |= on;
            return this;
        }

        public Builder centrality(boolean on) {
            centrality = on;
            return this;
        }

        public Builder pairFraction(double fraction) {
            pairFraction = fraction;
            return this;
        }

        public Builder detector(Acceptance acceptance) {
            detector = acceptance;
            return this;
        }

        public Builder sources(Sources others) {
            sources = others;
            return this;
        }

        public Builder geometry(Geometry other) {
            geometry = other;
            return this;
        }

        /** Adds to the losses. */
        public Builder losses(Losses more) {
            losses.add(more);
            return this;
        }

        /** Adds a fault. */
        public Builder fault(Fault fault) {
            faults.add(fault);
            return this;
        }

        public SimulationSettings build() {
            return new SimulationSettings(
                    events,
                    seed,
                    minMultiplicity,
                    maxMultiplicity,
                    flow,
                    v2Sigma,
                    besselGaussian,
                    tiedPlanes,
                    planeVariance,
                    kinematics,
                    etaMax,
                    ptDependent,
                    centrality,
                    pairFraction,
                    detector,
                    losses,
                    sources,
                    geometry,
                    faults);
        }
    }
}
