package org.vnstream.estimator;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.vnstream.estimator.NewtonAscent.Summit;

/**
 * Fits flow harmonics to the azimuths of one event by maximum likelihood.
 *
 * <pre>{@code
 * FlowFitter fitter = new FlowFitter(FitSettings.of(2, 3, 4));
 * double v2 = fitter.fit(Particles.of(azimuths)).harmonic(2).v();
 * }</pre>
 *
 * A fitter reuses its arrays from event to event, so keep one for each thread. No result depends on the events before.
 */
public final class FlowFitter {
    /** Empty for a perfect detector. */
    private final List<Acceptance> cells;

    private final boolean dead;
    private final boolean conditional;
    private final int minMultiplicity;
    private final int qOrder;
    private final Basis basis;
    private final Sample sample;
    private final NewtonAscent ascent;
    private final PointNulls pointNulls;
    private final @Nullable ReferenceNull referenceNull;

    public FlowFitter(FitSettings settings) {
        this(settings, Kernel.DEFAULT);
    }

    FlowFitter(FitSettings settings, Kernel kernel) {
        this(settings, List.of(settings.acceptance()), kernel);
    }

    private FlowFitter(FitSettings settings, List<Acceptance> given, Kernel kernel) {
        cells = given.stream().allMatch(Acceptance::isUniform) ? List.of() : List.copyOf(given);
        dead = cells.stream().anyMatch(Acceptance::hasDeadSector);
        conditional = settings.likelihood() == Likelihood.CONDITIONAL && !cells.isEmpty();
        minMultiplicity =
                settings.minMultiplicity().orElse(4 * settings.harmonics().size());
        Quadrature quadrature =
                new Quadrature(conditional && cells.size() == 1 ? cells.get(0) : Acceptance.uniform(), kernel);
        basis = new Basis(settings.harmonics(), quadrature.means(Harmonic.MAX_ORDER));
        qOrder = Math.max(2 * basis.maxOrder(), Harmonic.MAX_ORDER);
        sample = new Sample(kernel, conditional && cells.size() > 1 ? new CellTerm(basis, kernel, cells) : null);
        MinimumSearch minima = new MinimumSearch(basis);
        ascent = new NewtonAscent(basis, settings.domain(), minima);
        pointNulls = new PointNulls(basis, quadrature, minima);
        referenceNull = settings.nullFlow().isEmpty() ? null : new ReferenceNull(basis, settings.nullFlow());
    }

    /**
     * A fitter for a detector whose cells have each their own acceptance, in place of that of the settings. Each
     * particle is {@linkplain Particles#add(double, double, int) added} with the index of its cell.
     */
    public static FlowFitter inCells(FitSettings settings, List<Acceptance> cells) {
        Acceptance worst =
                cells.stream().filter(Acceptance::hasDeadSector).findFirst().orElse(Acceptance.uniform());
        return new FlowFitter(settings.withAcceptance(worst, settings.likelihood()), cells, Kernel.DEFAULT);
    }

    /**
     * The kernel in use: "vector" when the JVM was started with {@code --add-modules jdk.incubator.vector}, and "scalar"
     * otherwise or with {@code -Dvnstream.kernel=scalar}. Both give the same results.
     */
    public static String kernel() {
        return Kernel.DEFAULT.name();
    }

    /** The fit with its errors and tests. No particle may lie in a dead sector. */
    public FlowFit fit(Particles particles) {
        return fit(particles, true, null);
    }

    /** The same, and also tested against the truth if that is a positive density of the fitted harmonics. */
    public FlowFit fit(Particles particles, Flow truth) {
        return fit(particles, true, truth);
    }

    /** The fit with its errors, but without tests or Q-vectors. */
    public FlowFit estimate(Particles particles) {
        return fit(particles, false, null);
    }

    private FlowFit fit(Particles particles, boolean full, @Nullable Flow truth) {
        int multiplicity = particles.size();
        if (multiplicity < minMultiplicity) {
            return FlowFit.rejected(FitStatus.TOO_FEW_PARTICLES, multiplicity);
        }
        QVectors corrected = null;
        if (dead) {
            requireLive(particles);
        } else if (full && conditional) {
            sample.load(particles, cells);
            corrected = sample.qVectors(qOrder, QVectors.MAX_POWER);
        }
        sample.load(particles, conditional ? List.of() : cells);
        if (sample.cells != null && !pointNulls.adaptTo(sample.cells)) {
            return FlowFit.rejected(FitStatus.DEGENERATE, multiplicity);
        }
        QVectors q = full ? sample.qVectors(qOrder, QVectors.MAX_POWER) : sample.qVectors(basis.maxOrder(), 1);

        Summit summit = ascent.climb(sample, pointNulls.firstGuess(q, multiplicity));
        double[][] inverse = Cholesky.inverse(summit.near.information);
        if (inverse == null || !summit.status.isFitted()) {
            return FlowFit.rejected(inverse == null ? FitStatus.DEGENERATE : summit.status, multiplicity);
        }
        boolean robust = !sample.equalWeights();
        double[][] scatter = summit.near.scatter(basis, sample);
        double[][] covariance = robust ? Algebra.sandwich(inverse, scatter) : inverse;
        List<FittedHarmonic> harmonics = harmonics(summit.eta, covariance);
        if (!full) {
            return new FlowFit(summit.status, multiplicity, harmonics, robust, Map.of(), Optional.empty());
        }
        Maximum maximum = new Maximum(
                summit.eta,
                summit.logLikelihood(sample),
                robust ? Cholesky.inverse(covariance) : null,
                Algebra.traceOfProduct(inverse, scatter) / basis.size());
        return new FlowFit(
                summit.status,
                multiplicity,
                harmonics,
                robust,
                tests(maximum, q, truth),
                Optional.ofNullable(conditional ? corrected : q));
    }

    private void requireLive(Particles particles) {
        double[] efficiencies = particles.efficiencies(cells);
        for (int i = 0; i < particles.size(); i++) {
            if (efficiencies[i] == 0) {
                throw new IllegalArgumentException(
                        "the particle at " + particles.phi(i) + " lies in a sector declared dead: leave it out");
            }
        }
    }

    private List<FittedHarmonic> harmonics(double[] eta, double[][] etaCovariance) {
        double[] theta = basis.theta(eta);
        double[][] c = conditional ? Algebra.sandwich(basis.thetaByEta(eta), etaCovariance) : etaCovariance;
        List<FittedHarmonic> harmonics = new ArrayList<>(basis.harmonics());
        for (int x = 0, y = 1; y < theta.length; x += 2, y += 2) {
            harmonics.add(new FittedHarmonic(
                    basis.order(x / 2), theta[x], theta[y], Math.max(0, c[x][x]), Math.max(0, c[y][y]), c[x][y]));
        }
        return harmonics;
    }

    private Map<Hypothesis, TestResults> tests(Maximum maximum, QVectors q, @Nullable Flow truth) {
        Map<Hypothesis, TestResults> tests = new EnumMap<>(Hypothesis.class);
        tests.put(Hypothesis.ISOTROPY, pointNulls.isotropy(maximum, sample, q));
        if (truth != null) {
            pointNulls.truth(maximum, sample, truth).ifPresent(results -> tests.put(Hypothesis.TRUTH, results));
        }
        if (referenceNull != null) {
            referenceNull.test(maximum, sample).ifPresent(results -> tests.put(Hypothesis.REFERENCE, results));
        }
        return tests;
    }
}
