package org.vnstream.monitor.watches;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.vnstream.analysis.event.AnalysedEvent;
import org.vnstream.avro.AlertKind;
import org.vnstream.avro.Tolerance;
import org.vnstream.estimator.Hypothesis;
import org.vnstream.estimator.TestResults;

/** The likelihood ratio against isotropy, and against the null flow if there is one. The other two tests follow it. */
final class TestStatistics extends MeanWatch {
    private final List<Hypothesis> nulls;

    TestStatistics(List<Hypothesis> nulls) {
        // A statistic goes as the square of v_n, so its tolerances are twice the flow's.
        super(
                new Spec(
                        "Test statistics",
                        "",
                        AlertKind.FLOW_DRIFT,
                        new Tolerance("tests", 0.06, 0.2, 0.3),
                        Against.OWN_BASELINE,
                        true,
                        Stream.concat(FlowSquares.SPEC.causes().keySet().stream(), Stream.of("flow"))
                                .collect(Collectors.toMap(cause -> cause, cause -> ANY))),
                nulls.size(),
                true);
        this.nulls = nulls;
    }

    @Override
    double[] values(AnalysedEvent event) {
        double[] values = new double[nulls.size()];
        for (int i = 0; i < values.length; i++) {
            TestResults tests = event.flow.tests().get(nulls.get(i));
            if (tests == null || tests.likelihoodRatio().isEmpty()) {
                return Vectors.NONE;
            }
            values[i] = tests.likelihoodRatio().get().statistic();
        }
        return values;
    }

    @Override
    double weight(AnalysedEvent event) {
        return 1;
    }

    /** A hole takes more from the statistic than its share of the tracks, and weights can add to it. */
    @Override
    Shift beyond(DeclaredChange declared, Shift shift) {
        return shift.within(Math.pow(declared.tracks(), 3), 1 / declared.tracks());
    }

    @Override
    String nameOf(int quantity) {
        return quantity == 0 ? "" : "the null flow";
    }

    @Override
    String describe(int quantity, Shift shift) {
        return Deviation.say(
                "The mean likelihood-ratio statistic against %s has changed by %+.1f%%: it is %.4g against %.4g",
                quantity == 0 ? "isotropy" : "the null flow", 100 * shift.relative(), shift.seen(), shift.expected());
    }
}
