package org.vnstream.app.physics;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.vnstream.analysis.detector.Acceptances;
import org.vnstream.avro.AcceptanceSpec;
import org.vnstream.avro.LikelihoodKind;
import org.vnstream.avro.MeasureSpec;
import org.vnstream.avro.Range;
import org.vnstream.avro.RegionSpec;
import org.vnstream.avro.RunSettings;
import org.vnstream.avro.Summary;
import org.vnstream.producer.simulation.Geometry;
import org.vnstream.producer.simulation.SimulationSettings;
import org.vnstream.producer.simulation.Sources;

/** Each published value must scatter about its truth, over repeated runs, as its error says. */
class PullsTest {
    private static final int RUNS = 500;
    private static final AcceptanceSpec HOLE = ToyEvents.HOLE;

    /** V2 is Bessel-Gaussian, and V4 has a fixed size and lies in its plane. */
    private static final double V2 = 0.18;

    private static final double WIDTH = 0.02;
    private static final double V4 = 0.1;
    private static final double SQUARE = V2 * V2 + 2 * WIDTH * WIDTH;

    private static SimulationSettings.Builder simulation(int seed) {
        return SimulationSettings.builder()
                .seed(seed)
                .events(300)
                .multiplicity(200, 300)
                .kinematics(true)
                .flow(Map.of(2, V2, 4, V4))
                .besselGaussian(Map.of(2, WIDTH))
                .tiedPlanes(true);
    }

    /** The centrality only spreads the events over narrow bins, so that the truth is the same in all. */
    private static Summary summary(SimulationSettings.Builder simulation, RunSettings settings) {
        return Runs.summary(
                Runs.events(simulation).peek(event -> {
                    event.setCentrality(event.getNumber() % 60.0);
                    event.setEventWeight(0.5 + event.getNumber() % 7 / 3.0);
                }),
                settings);
    }

    private static RunSettings.Builder throughTheHole() {
        return Runs.settings()
                .setHarmonics(List.of(2, 4))
                .setAcceptance(HOLE)
                .setLikelihood(LikelihoodKind.CONDITIONAL)
                .setEtaGap(0.2)
                .setPtBins(List.of(0.0, 0.6, 3.0));
    }

    /** What every run with a gap and bins of pt has. */
    private static Map<String, Double> truths() {
        double fourth = 2 * SQUARE * SQUARE - Math.pow(V2, 4);
        Map<String, Double> truths = new HashMap<>();
        Stream.of("cumulant2 v2", "subevent v2", "byPt v2 0", "byPt v2 1")
                .forEach(name -> truths.put(name, Math.sqrt(SQUARE)));
        Stream.of("cumulant4 v2", "cumulant6 v2", "gapCumulant4 v2").forEach(name -> truths.put(name, V2));
        Stream.of("cumulant2 v4", "subevent v4").forEach(name -> truths.put(name, V4));

        truths.put("correlations.cos4(Psi4-Psi2)", SQUARE / Math.sqrt(fourth));
        return truths;
    }

    /** The short form. Over so few events the higher cumulants themselves are skewed, so it takes their roots. */
    @Test
    void builtInAndDefinedResultsThroughAHoleLieAboutTheirTruth() {
        RunSettings settings = throughTheHole()
                .setCorrelators(List.of("two=all{2,-2}", "four=all{2,2,-2,-2}", "three=all{4,-2,-2}"))
                .setResults(List.of("v24=(-narrow(four - 2*two^2))^0.25"))
                .build();
        Map<String, Double> truths = truths();
        truths.put("defined.v24", V2);
        truths.put("defined.three", V4 * SQUARE);

        new Pulls(300, seed -> summary(simulation(seed).events(200).detector(Acceptances.of(HOLE)), settings))
                .assertAbout(truths);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    @Tag("long")
    void soDoThoseOfRegionsAndPlanes(boolean weighted) {
        RunSettings settings = throughTheHole()
                .setHarmonics(List.of(1, 2, 4))
                .setFactorisation(true)
                .setSymmetricCumulants(true)
                .setEventWeights(weighted)
                .setRegions(List.of(region("back", -9, -1), region("middle", -1.5, 1), region("front", 1, 9)))
                .setMeasures(List.of(new MeasureSpec("middle", "back", "front")))
                .setPlane(weighted ? List.of() : List.of("front", "back"))
                .build();
        Map<String, Double> truths = truths();
        Stream.of("regions.middle.v v2", "regions.middle.byPt v2 1")
                .forEach(name -> truths.put(name, Math.sqrt(SQUARE)));
        Stream.of("signed.v v2", "signed.byPt v2 0").forEach(name -> truths.put(name, V2));
        Stream.of("correlations.SC(3,2)", "correlations.SC(4,2)").forEach(name -> truths.put(name, 0.0));
        truths.put("signedCumulant4 v2", -Math.pow(V2, 4));
        truths.put("signedGapCumulant4 v2", -Math.pow(V2, 4));
        truths.put("signedCumulant6 v2", 4 * Math.pow(V2, 6));
        truths.put("signedCumulant4 v4", -Math.pow(V4, 4));
        truths.put("factorisation.0.6-3 v2 0", 1.0);

        Pulls pulls = new Pulls(
                RUNS,
                seed -> summary(
                        simulation(seed)
                                .detector(Acceptances.of(HOLE))
                                .sources(new Sources(List.of(), null, 0, 0.05, 0, 0))
                                .geometry(new Geometry(60, 0, Geometry.ReactionPlane.RANDOM, false)),
                        settings));

        pulls.assertAbout(truths);
        // Noise biases these by their definitions.
        pulls.assertUnitWidths("mean v2", "rms v2", "resolution v2");
    }

    /** Here the flow changes from one narrow bin to the next, which adds to the errors. */
    @Test
    @Tag("long")
    void everyQuantityThatStandsClearOfZeroHasPullsOfUnitWidthOverAllCentralities() {
        RunSettings.Builder settings = Runs.settings()
                .setEtaGap(0.5)
                .setPtBins(List.of(0.0, 0.6, 3.0))
                .setEtaBins(List.of(-2.5, 0.0, 2.5))
                .setUnfold(true)
                .setSymmetricCumulants(true);

        new Pulls(
                        RUNS,
                        seed -> Runs.summary(
                                simulation(seed)
                                        .multiplicity(300, 500)
                                        .centrality(true)
                                        .flow(Map.of(2, V2, 3, 0.06, 4, V4))
                                        .besselGaussian(Map.of(2, WIDTH, 3, 0.03)),
                                settings))
                .assertUnitWidths(
                        "mean v2",
                        "rms v2",
                        "cumulant2 v2",
                        "cumulant4 v2",
                        "subevent v2",
                        "resolution v2",
                        "byPt v2 0",
                        "byEta v2 0",
                        "unfolded mean v2",
                        "unfolded spread v2",
                        "products.v2^2*v3*v4",
                        "correlations.cos4(Psi4-Psi2)");
    }

    @Test
    @Tag("long")
    void aSymmetricCumulantHasPullsOfUnitWidth() {
        // It comes from Q-vectors, so the cheapest fit will do.
        RunSettings settings = Runs.settings()
                .setHarmonics(List.of(2))
                .setSymmetricCumulants(true)
                .build();

        new Pulls(
                        RUNS,
                        seed -> Runs.summary(
                                Runs.events(SimulationSettings.builder()
                                                .seed(seed)
                                                .events(300)
                                                .multiplicity(400)
                                                .centrality(true)
                                                .flow(Map.of(2, 0.2, 4, 0.15)))
                                        // Without its centrality, the geometry that moves v2 and v4 together is a
                                        // fluctuation.
                                        .peek(event -> event.setCentrality(null)),
                                settings))
                .assertUnitWidths("correlations.SC(4,2)", "correlations.NSC(4,2)");
    }

    private static RegionSpec region(String name, double etaLow, double etaHigh) {
        return new RegionSpec(name, new Range(etaLow, etaHigh), null, null, null, null);
    }
}
