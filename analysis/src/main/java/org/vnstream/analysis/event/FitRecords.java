package org.vnstream.analysis.event;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.vnstream.analysis.results.Report;
import org.vnstream.avro.EventStatus;
import org.vnstream.avro.Fit;
import org.vnstream.avro.HarmonicFit;
import org.vnstream.avro.NullOutcomes;
import org.vnstream.avro.TestForm;
import org.vnstream.avro.TestOutcome;
import org.vnstream.estimator.ChiSquared;
import org.vnstream.estimator.FitStatus;
import org.vnstream.estimator.FittedHarmonic;
import org.vnstream.estimator.FlowFit;
import org.vnstream.estimator.Hypothesis;
import org.vnstream.estimator.TestResults;

/** Writes the estimator's result as a record. */
public final class FitRecords {
    private static final List<Hypothesis> HYPOTHESES = List.of(Hypothesis.values());

    private FitRecords() {}

    static Fit of(FlowFit flow, List<FittedHarmonic> harmonics, IntToDoubleFunction twoParticleOf) {
        Fit fit = new Fit();
        fit.setStatus(status(flow.status()));
        fit.setMultiplicity(flow.multiplicity());
        if (!flow.status().isFitted()) {
            return fit;
        }

        List<HarmonicFit> records = new ArrayList<>(harmonics.size());
        for (FittedHarmonic h : harmonics) {
            Double twoParticle = Report.finite(twoParticleOf.applyAsDouble(h.n()));
            records.add(new HarmonicFit(h.n(), h.v(), h.psi(), h.vError(), Report.finite(h.psiError()), twoParticle));
        }
        fit.setHarmonics(records);
        fit.setTestForm(flow.robust() ? TestForm.ROBUST : TestForm.PAPER);
        Map<String, NullOutcomes> tests = new LinkedHashMap<>();
        for (Hypothesis hypothesis : HYPOTHESES) {
            TestResults results = flow.tests().get(hypothesis);
            if (results != null) {
                tests.put(
                        name(hypothesis),
                        new NullOutcomes(
                                outcome(results.wald()), outcome(results.likelihoodRatio()), outcome(results.score())));
            }
        }
        fit.setTests(tests);
        return fit;
    }

    public static EventStatus status(FitStatus status) {
        return switch (status) {
            case OK -> EventStatus.OK;
            case AT_BOUNDARY -> EventStatus.AT_BOUNDARY;
            case TOO_FEW_PARTICLES -> EventStatus.TOO_FEW_PARTICLES;
            case DEGENERATE -> EventStatus.DEGENERATE;
            case NOT_CONVERGED -> EventStatus.NOT_CONVERGED;
        };
    }

    public static String name(Hypothesis hypothesis) {
        return switch (hypothesis) {
            case ISOTROPY -> "isotropy";
            case TRUTH -> "truth";
            case REFERENCE -> "reference";
        };
    }

    private static @Nullable TestOutcome outcome(Optional<ChiSquared> test) {
        return test.map(t -> new TestOutcome(t.statistic(), t.dof(), t.pValue()))
                .orElse(null);
    }
}
