package org.vnstream.app.physics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.assertj.core.api.SoftAssertions;
import org.vnstream.avro.Estimate;
import org.vnstream.avro.HarmonicSummary;
import org.vnstream.avro.Result;
import org.vnstream.avro.Summary;
import org.vnstream.schemas.FixedFields;

/** What repeated runs publish, by a name such as "cumulant2 v2", "defined.rho" or "byPt v2 0". */
final class Pulls {
    private final Map<String, List<Estimate>> published = new TreeMap<>();
    private final int runs;

    /** Makes so many runs, each from its seed. */
    Pulls(int runs, IntFunction<Summary> run) {
        this.runs = runs;
        IntStream.range(0, runs).parallel().mapToObj(run).toList().forEach(this::collect);
    }

    private void collect(Summary summary) {
        for (Result result : FixedFields.results(summary)) {
            String name = (result.getGroup().isEmpty() ? "" : result.getGroup() + ".")
                    + result.getName()
                    + (result.getN() == null ? "" : " v" + result.getN());
            for (int i = 0; i < result.getValues().size(); i++) {
                add(
                        result.getAxes().isEmpty() ? name : name + " " + i,
                        result.getValues().get(i),
                        result.getErrors().get(i));
            }
        }
        for (HarmonicSummary h : summary.getHarmonics()) {
            if (h.getUnfolded() != null) {
                Estimate mean = h.getUnfolded().getMean();
                Estimate spread = h.getUnfolded().getSpread();
                add("unfolded mean v" + h.getN(), mean.getValue(), mean.getError());
                add("unfolded spread v" + h.getN(), spread.getValue(), spread.getError());
            }
        }
    }

    private void add(String name, Double value, Double error) {
        if (value != null && error != null) {
            published.computeIfAbsent(name, unused -> new ArrayList<>()).add(new Estimate(value, error));
        }
    }

    /** Each must be given in every run, and its pulls about the truth must have a mean near 0 and a width near 1. */
    void assertAbout(Map<String, Double> truths) {
        SoftAssertions.assertSoftly(softly -> new TreeMap<>(truths).forEach((name, truth) -> {
            double[] pulls = pulls(name, truth);
            softly.assertThat(pulls.length).as(name).isEqualTo(runs);
            softly.assertThat(StatUtils.mean(pulls)).as("mean of " + name).isCloseTo(0, within(0.2));
            softly.assertThat(width(pulls)).as("width of " + name).isCloseTo(1, within(0.15));
        }));
    }

    /**
     * The width alone, which needs no truth, of every signed quantity and of every other that lies 5 errors or more from
     * zero. The named ones must be among them.
     */
    void assertUnitWidths(String... clearOfZero) {
        Map<String, Double> widths = new TreeMap<>();
        published.forEach((name, estimates) -> {
            double mean =
                    estimates.stream().mapToDouble(Estimate::getValue).average().orElseThrow();
            double error =
                    estimates.stream().mapToDouble(Estimate::getError).average().orElseThrow();
            boolean signed = name.contains(".SC") || name.contains("signed");
            if ((signed || Math.abs(mean) >= 5 * error) && estimates.size() == runs) {
                widths.put(name, width(pulls(name, mean)));
            }
        });
        assertThat(widths)
                .containsKeys(clearOfZero)
                .allSatisfy((name, width) -> assertThat(width).as(name).isCloseTo(1, within(0.15)));
    }

    private double[] pulls(String name, double centre) {
        return published.getOrDefault(name, List.of()).stream()
                .mapToDouble(one -> (one.getValue() - centre) / one.getError())
                .toArray();
    }

    private static double width(double[] pulls) {
        return Math.sqrt(StatUtils.variance(pulls));
    }
}
