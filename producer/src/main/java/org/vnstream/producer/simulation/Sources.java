package org.vnstream.producer.simulation;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.vnstream.schemas.VnstreamException;

/**
 * What is emitted beside the particles that all flow alike. Each of these but the dijets needs kinematics.
 *
 * @param species the kinds of particle; empty gives them no PDG code
 * @param forward a further detector's particles
 * @param asymmetry the flow is 1 + this times as large at η < 0, and 1 − this at η > 0
 * @param directedSlope v1 about the reaction plane is this times η
 * @param dijetShare the share of the events that have two back-to-back jets
 * @param jetParticles how many each of those has
 */
public record Sources(
        List<Species> species,
        @Nullable Forward forward,
        double asymmetry,
        double directedSlope,
        double dijetShare,
        int jetParticles) {
    public static final Sources PLAIN = new Sources(List.of(), null, 0, 0, 0, 0);

    private static final Species PIONS = new Species(211, 1, 1);

    /** A particle and its antiparticle, with their share of the yield and a factor on their flow. */
    public record Species(int pid, double share, double flowFactor) {
        public Species {
            if (!(share > 0 && share <= 1e6 && flowFactor >= 0 && flowFactor <= 10)) {
                throw new VnstreamException("a species needs a share above 0, and a factor on its flow from 0 to 10");
            }
        }
    }

    /** Particles in a range of η: {@code share} times as many as the others, with a factor on their flow. */
    public record Forward(double etaLow, double etaHigh, double share, double flowFactor) {
        public Forward {
            if (!(etaLow < etaHigh
                    && etaLow >= -20
                    && etaHigh <= 20
                    && share > 0
                    && share <= 10
                    && flowFactor >= 0
                    && flowFactor <= 10)) {
                throw new VnstreamException(
                        "forward particles need a range of eta within 20 of zero, and a share and a factor of up to 10");
            }
        }
    }

    public Sources {
        species = List.copyOf(species);
        if (!(Math.abs(asymmetry) <= 1 && Math.abs(directedSlope) <= 1)) {
            throw new VnstreamException("the asymmetry and the slope of v1 must be from -1 to 1");
        }
        if (!(dijetShare >= 0 && dijetShare <= 1 && jetParticles >= 0 && jetParticles <= 1000)) {
            throw new VnstreamException(
                    "dijets need a share of the events from 0 to 1, and up to 1000 particles in a jet");
        }
    }

    /** Whether the flow differs from particle to particle. */
    boolean varies() {
        return !species.isEmpty() || forward != null || asymmetry != 0 || directedSlope != 0;
    }

    int forwardCount(int multiplicity) {
        return forward == null ? 0 : (int) Math.rint(forward.share * multiplicity);
    }

    /** By a number that is even in [0, 1). Pions make up what the shares lack of 1. */
    Species speciesAt(double uniform) {
        double rest = uniform
                * Math.max(1, species.stream().mapToDouble(Species::share).sum());
        for (Species kind : species) {
            if (rest < kind.share) {
                return kind;
            }
            rest -= kind.share;
        }
        return PIONS;
    }
}
