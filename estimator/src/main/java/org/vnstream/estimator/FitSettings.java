package org.vnstream.estimator;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;

/**
 * What to fit, and how. Start from {@link #of}.
 *
 * @param harmonics the orders to fit, ascending, from 1 to 8
 * @param minMultiplicity the fewest particles that are fitted; empty is four for each harmonic
 * @param acceptance the detector's efficiency
 * @param likelihood how the fit allows for it
 * @param domain the densities to choose from
 * @param nullFlow v_n by order for {@link Hypothesis#REFERENCE}: one for each fitted harmonic, or none
 */
public record FitSettings(
        List<Integer> harmonics,
        OptionalInt minMultiplicity,
        Acceptance acceptance,
        Likelihood likelihood,
        Domain domain,
        Map<Integer, Double> nullFlow) {
    public FitSettings {
        harmonics = List.copyOf(harmonics);
        nullFlow = Map.copyOf(nullFlow);
        if (harmonics.isEmpty()) {
            throw new IllegalArgumentException("at least one harmonic must be fitted");
        }
        int previous = 0;
        for (int n : harmonics) {
            Harmonic.requireOrder(n);
            if (n <= previous) {
                throw new IllegalArgumentException(
                        "harmonics must ascend without repeats, but " + n + " follows " + previous);
            }
            previous = n;
        }
        if (minMultiplicity.orElse(1) < 1) {
            throw new IllegalArgumentException(
                    "the least multiplicity must be 1 or more, not " + minMultiplicity.getAsInt());
        }
        if (likelihood == Likelihood.WEIGHTED && acceptance.hasDeadSector()) {
            throw new IllegalArgumentException(
                    "the acceptance has a dead sector, which no weight can mend: use the conditional likelihood");
        }
        if (!nullFlow.isEmpty() && !nullFlow.keySet().equals(Set.copyOf(harmonics))) {
            throw new IllegalArgumentException(
                    "the null flow must give v_n for exactly the fitted harmonics " + harmonics);
        }
        nullFlow.forEach((n, v) -> {
            if (!(v >= 0 && v < 1)) {
                throw new IllegalArgumentException("the null flow's v" + n + " must be in [0, 1), not " + v);
            }
        });
    }

    /** A fit of these orders, for a perfect detector. */
    public static FitSettings of(int... harmonics) {
        return new FitSettings(
                Arrays.stream(harmonics).boxed().toList(),
                OptionalInt.empty(),
                Acceptance.uniform(),
                Likelihood.WEIGHTED,
                Domain.WHOLE_CIRCLE,
                Map.of());
    }

    public FitSettings withMinMultiplicity(int least) {
        return new FitSettings(harmonics, OptionalInt.of(least), acceptance, likelihood, domain, nullFlow);
    }

    public FitSettings withAcceptance(Acceptance efficiency, Likelihood correction) {
        return new FitSettings(harmonics, minMultiplicity, efficiency, correction, domain, nullFlow);
    }

    public FitSettings withDomain(Domain densities) {
        return new FitSettings(harmonics, minMultiplicity, acceptance, likelihood, densities, nullFlow);
    }

    public FitSettings withNullFlow(Map<Integer, Double> flow) {
        return new FitSettings(harmonics, minMultiplicity, acceptance, likelihood, domain, flow);
    }
}
