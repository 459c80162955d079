package org.vnstream.app.physics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.vnstream.analysis.FlowAnalysis;
import org.vnstream.analysis.detector.Acceptances;
import org.vnstream.avro.AcceptanceKind;
import org.vnstream.avro.AcceptanceSpec;
import org.vnstream.avro.Estimate;
import org.vnstream.avro.FlowBin;
import org.vnstream.avro.HarmonicSummary;
import org.vnstream.avro.LikelihoodKind;
import org.vnstream.avro.MeasureSpec;
import org.vnstream.avro.Range;
import org.vnstream.avro.RegionSpec;
import org.vnstream.avro.Result;
import org.vnstream.avro.RunSettings;
import org.vnstream.avro.Sector;
import org.vnstream.avro.Summary;
import org.vnstream.producer.simulation.Geometry;
import org.vnstream.producer.simulation.SimulationSettings;
import org.vnstream.producer.simulation.Sources;

/** Each published error must be the scatter of its quantity over repeated runs. */
@Tag("long")
class PullsTest {
    private static final int RUNS = 500;

    private final Map<String, List<Estimate>> published = new TreeMap<>();

    @Test
    void everyQuantityThatStandsClearOfZeroHasPullsOfUnitWidth() {
        IntStream.range(0, RUNS)
                .parallel()
                .mapToObj(run -> Runs.summary(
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
                                .setSymmetricCumulants(true)))
                .toList()
                .forEach(this::collect);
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
            FlowAnalysis analysis = new FlowAnalysis(Runs.settings()
                    .setHarmonics(List.of(2))
                    .setSymmetricCumulants(true)
                    .build());
            Runs.events(correlated).forEachOrdered(event -> {
                // Without its centrality, the geometry that moves v2 and v4 together is a fluctuation.
                event.setCentrality(null);
                analysis.add(event);
            });
            analysis.summaries("r").get(0).getCorrelations().forEach(this::add);
        }
        assertUnitPulls("SC(4,2)", "NSC(4,2)");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void resultsThroughAHoleHavePullsOfUnitWidth(boolean weighted) {
        AcceptanceSpec hole = new AcceptanceSpec(
                AcceptanceKind.TABLE, List.of(new Sector(0.0, 0.5, 0.0), new Sector(0.5, 2 * Math.PI, 1.0)));
        RunSettings settings = Runs.settings()
                .setHarmonics(List.of(1, 2, 4))
                .setAcceptance(hole)
                .setLikelihood(LikelihoodKind.CONDITIONAL)
                .setEtaGap(0.2)
                .setPtBins(List.of(0.0, 0.6, 3.0))
                .setFactorisation(true)
                .setSymmetricCumulants(true)
                .setEventWeights(weighted)
                .setRegions(List.of(region("back", -9, -1), region("middle", -1.5, 1), region("front", 1, 9)))
                .setMeasures(List.of(new MeasureSpec("middle", "back", "front")))
                .setPlane(weighted ? List.of() : List.of("front", "back"))
                .build();
        IntStream.range(0, RUNS)
                .parallel()
                .mapToObj(run -> {
                    FlowAnalysis analysis = new FlowAnalysis(settings);
                    Runs.events(SimulationSettings.builder()
                                    .seed(run)
                                    .events(300)
                                    .multiplicity(200, 300)
                                    .centrality(true)
                                    .flow(Map.of(2, 0.18, 4, 0.1))
                                    .besselGaussian(Map.of(2, 0.02))
                                    .tiedPlanes(true)
                                    .detector(Acceptances.of(hole))
                                    .sources(new Sources(List.of(), null, 0, 0.05, 0, 0))
                                    .geometry(new Geometry(60, 0, Geometry.ReactionPlane.RANDOM, false)))
                            .forEachOrdered(event -> {
                                event.setEventWeight(0.5 + event.getNumber() % 3 + event.getCentrality() / 60);
                                analysis.add(event);
                            });
                    return analysis.summaries("r").get(0);
                })
                .toList()
                .forEach(this::collect);

        assertUnitPulls(
                "v2 mean",
                "v2 rms",
                "v2 cumulant2",
                "v2 cumulant4",
                "v2 subevent",
                "v2 resolution",
                "v2 pt 0.0",
                "cos4(Psi4-Psi2)",
                "2 signedCumulant4 0",
                "2 signedCumulant6 0",
                "2 cumulant6 0",
                "2 gapCumulant4 0",
                "2 signedGapCumulant4 0",
                "regions.middle2 v 0",
                "regions.middle2 byPt 1",
                "factorisation2 0.6-3 0",
                "signed2 v 0",
                "signed2 byPt 0");
    }

    private static RegionSpec region(String name, double etaLow, double etaHigh) {
        return new RegionSpec(name, new Range(etaLow, etaHigh), null, null, null, null);
    }

    /** Of every signed quantity, and of every other that lies 5 errors or more from zero. The named ones must be among them. */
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
            boolean signed = name.startsWith("SC") || name.contains("signed");
            if ((signed || Math.abs(mean) >= 5 * error) && estimates.size() == RUNS) {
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
        for (Result result : summary.getResults()) {
            for (int i = 0;
                    result.getAxes().size() < 2 && i < result.getValues().size();
                    i++) {
                add(
                        result.getGroup() + Objects.toString(result.getN(), "") + " " + result.getName() + " " + i,
                        result.getValues().get(i),
                        result.getErrors().get(i));
            }
        }
        for (HarmonicSummary h : summary.getHarmonics()) {
            String v = "v" + h.getN();
            add(v + " mean", h.getMean(), h.getMeanError());
            add(v + " rms", h.getRms(), h.getRmsError());
            add(v + " cumulant2", h.getCumulant2(), h.getCumulant2Error());
            add(v + " cumulant4", h.getCumulant4(), h.getCumulant4Error());
            add(v + " subevent", h.getSubevent(), h.getSubeventError());
            add(v + " resolution", h.getResolution(), h.getResolutionError());
            if (h.getUnfolded() != null) {
                add(v + " unfolded mean", h.getUnfolded().getMean());
                add(v + " unfolded spread", h.getUnfolded().getSpread());
            }
            for (FlowBin bin : h.getByPt()) {
                add(v + " pt " + bin.getLow(), bin.getV(), bin.getError());
            }
            for (FlowBin bin : Objects.requireNonNullElse(h.getByEta(), List.<FlowBin>of())) {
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
