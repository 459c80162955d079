package org.vnstream.app.physics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.vnstream.avro.Estimate;
import org.vnstream.avro.FlowBin;
import org.vnstream.avro.HarmonicSummary;
import org.vnstream.avro.Summary;
import org.vnstream.producer.simulation.SimulationSettings;

/** Each published error must be the scatter of its quantity over repeated runs. */
class PullsTest {
    private static final int RUNS = 500;

    private final Map<String, List<Estimate>> published = new TreeMap<>();

    @Test
    void everyQuantityThatStandsClearOfZeroHasPullsOfUnitWidth() {
        for (int run = 0; run < RUNS; run++) {
            collect(Runs.summary(
                    SimulationSettings.builder()
                            .seed(run)
                            .events(300)
                            .multiplicity(300, 500)
                            .centrality(true)
                            .kinematics(true)
                            .flow(Map.of(2, 0.18, 3, 0.06, 4, 0.1))
                            .besselGaussian(Map.of(2, 0.02, 3, 0.03))
                            .tiedPlanes(true),
                    Runs.settings()
                            .setEtaGap(0.5)
                            .setPtBins(List.of(0.0, 0.6, 3.0))
                            .setEtaBins(List.of(-2.5, 0.0, 2.5))
                            .setUnfold(true)
                            .setSymmetricCumulants(true)));
        }
        assertUnitPulls(
                "v2 mean",
                "v2 rms",
                "v2 cumulant2",
                "v2 cumulant4",
                "v2 subevent",
                "v2 resolution",
                "v2 pt 0.0",
                "v2 eta 0.0",
                "v2 unfolded mean",
                "v2 unfolded spread",
                "v2^2*v3*v4",
                "cos4(Psi4-Psi2)");
    }

    @Test
    void aSymmetricCumulantHasPullsOfUnitWidth() {
        for (int run = 0; run < RUNS; run++) {
            SimulationSettings.Builder correlated = SimulationSettings.builder()
                    .seed(run)
                    .events(300)
                    .multiplicity(400)
                    .centrality(true)
                    .flow(Map.of(2, 0.2, 4, 0.15));
            // It comes from Q-vectors, so the cheapest fit will do.
            Runs.summary(correlated, Runs.settings().setHarmonics(List.of(2)).setSymmetricCumulants(true))
                    .getCorrelations()
                    .forEach(this::add);
        }
        assertUnitPulls("SC(4,2)");
    }

    /** Of every quantity that lies 5 errors or more from zero, which the named ones must. */
    private void assertUnitPulls(String... clearOfZero) {
        Map<String, Double> widths = new TreeMap<>();
        published.forEach((name, estimates) -> {
            double mean =
                    estimates.stream().mapToDouble(Estimate::getValue).average().orElseThrow();
            double error =
                    estimates.stream().mapToDouble(Estimate::getError).average().orElseThrow();
            double[] pulls = estimates.stream()
                    .mapToDouble(e -> (e.getValue() - mean) / e.getError())
                    .toArray();
            if (Math.abs(mean) >= 5 * error) {
                widths.put(name, Math.sqrt(StatUtils.variance(pulls)));
            }
        });
        assertThat(widths)
                .containsKeys(clearOfZero)
                .allSatisfy((name, width) -> assertThat(width).as(name).isCloseTo(1, within(0.15)));
    }

    private void collect(Summary summary) {
        summary.getProducts().forEach(this::add);
        summary.getCorrelations().forEach(this::add);
        for (HarmonicSummary h : summary.getHarmonics()) {
            String v = "v" + h.getN();
            add(v + " mean", h.getMean(), h.getMeanError());
            add(v + " rms", h.getRms(), h.getRmsError());
            add(v + " cumulant2", h.getCumulant2(), h.getCumulant2Error());
            add(v + " cumulant4", h.getCumulant4(), h.getCumulant4Error());
            add(v + " subevent", h.getSubevent(), h.getSubeventError());
            add(v + " resolution", h.getResolution(), h.getResolutionError());
            add(v + " unfolded mean", h.getUnfolded().getMean());
            add(v + " unfolded spread", h.getUnfolded().getSpread());
            for (FlowBin bin : h.getByPt()) {
                add(v + " pt " + bin.getLow(), bin.getV(), bin.getError());
            }
            for (FlowBin bin : h.getByEta()) {
                add(v + " eta " + bin.getLow(), bin.getV(), bin.getError());
            }
        }
    }

    private void add(String name, Double value, Double error) {
        if (value != null) {
            add(name, new Estimate(value, error));
        }
    }

    private void add(String name, Estimate estimate) {
        published.computeIfAbsent(name, unused -> new ArrayList<>()).add(estimate);
    }
}
