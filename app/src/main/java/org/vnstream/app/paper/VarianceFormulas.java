package org.vnstream.app.paper;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.vnstream.estimator.Flow;
import org.vnstream.estimator.Harmonic;
import org.vnstream.estimator.Particles;
import org.vnstream.estimator.QVectors;
import org.vnstream.estimator.comparison.CorrelatorVariance;
import org.vnstream.producer.simulation.Simulator;

/** The paper's closed-form variances of particle correlators, against simulation. */
final class VarianceFormulas {
    private static final int MULTIPLICITY = 20;
    private static final int EVENTS = 400_000;

    private VarianceFormulas() {}

    static Section section(SplittableRandom seeds) {
        Flow aligned = Flow.of(new Harmonic(2, 0.2, 0), new Harmonic(4, 0.05, 0));
        Flow crossed = Flow.of(new Harmonic(2, 0.2, 0), new Harmonic(4, 0.05, Math.PI / 4));
        Flow three = Flow.of(new Harmonic(2, 0.2, 0), new Harmonic(3, 0.08, 0), new Harmonic(5, 0.05, 0));
        double general = CorrelatorVariance.printedForTwo(aligned, MULTIPLICITY, 2);
        double introduction = general + (0.2 * 0.2 - 0.05 * 0.05) / (MULTIPLICITY * (MULTIPLICITY - 1));

        List<Row> rows = new ArrayList<>();
        Measured inOnePlane = simulate(aligned, seeds, 2, -2);
        rows.add(row("⟨2⟩, v2 = 0.2, v4 = 0.05, Ψ4 = Ψ2, formula of section II", general, inOnePlane));
        rows.add(row("The same, formula of the introduction", introduction, inOnePlane)
                .ifItDiffers("Its first term holds v2² where the general formula has v4²."));
        rows.add(exact(aligned, 2, -2));
        rows.add(
                row("⟨2⟩, the same v_n, Ψ4 = Ψ2 + π/4, formula of section II", general, simulate(crossed, seeds, 2, -2))
                        .ifItDiffers("The formula's v4 must be v4 cos 4(Ψ4 − Ψ2) where it multiplies v2²."));
        rows.add(exact(crossed, 2, -2));
        rows.add(row(
                        "⟨3⟩ of orders 2, 3, −5, with v2 = 0.2, v3 = 0.08, v5 = 0.05 in one plane",
                        CorrelatorVariance.printedForThree(three, MULTIPLICITY),
                        simulate(three, seeds, 2, 3, -5))
                .ifItDiffers(
                        "The formula expands ⟨N N⟩ and leaves out ⟨N N*⟩, so it gives isotropic events no variance."));
        rows.add(exact(three, 2, 3, -5));
        return new Section(
                "variances",
                "The variances of particle correlators",
                "The paper's formulas, evaluated for " + MULTIPLICITY + " particles, beside the variance over " + EVENTS
                        + " simulated events.",
                rows,
                List.of());
    }

    private static Row row(String quantity, double formula, Measured simulated) {
        return Row.ofExact(quantity, String.format(Locale.ROOT, "%.3e", formula).replace("e-0", "e-"), simulated);
    }

    private static Row exact(Flow flow, int... orders) {
        return Row.extra(
                "The same, exact",
                Measured.exact(CorrelatorVariance.exact(flow, MULTIPLICITY, orders)),
                "vnstream's closed form, for any planes.");
    }

    private static Measured simulate(Flow flow, SplittableRandom seeds, int... orders) {
        return Measured.variance(IntStream.range(0, EVENTS)
                .mapToObj(event -> Particles.of(Simulator.azimuths(flow, MULTIPLICITY, seeds.nextLong())))
                .mapToDouble(particles -> QVectors.of(particles).correlator(orders))
                .toArray());
    }
}
