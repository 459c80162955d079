package org.vnstream.app.physics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.vnstream.analysis.RunAnalysis;
import org.vnstream.analysis.calibration.Calibration;
import org.vnstream.analysis.calibration.CellEdges;
import org.vnstream.analysis.detector.Acceptances;
import org.vnstream.analysis.event.MleMod;
import org.vnstream.app.rig.Cli;
import org.vnstream.app.rig.NoisyRoots;
import org.vnstream.avro.AcceptanceKind;
import org.vnstream.avro.AcceptanceSpec;
import org.vnstream.avro.HarmonicFit;
import org.vnstream.avro.HarmonicSummary;
import org.vnstream.avro.LikelihoodKind;
import org.vnstream.avro.NullSummary;
import org.vnstream.avro.RunSettings;
import org.vnstream.avro.Sector;
import org.vnstream.avro.Summary;
import org.vnstream.avro.TrueHarmonic;
import org.vnstream.estimator.Acceptance;
import org.vnstream.estimator.Azimuth;
import org.vnstream.estimator.FitSettings;
import org.vnstream.estimator.FlowFit;
import org.vnstream.estimator.FlowFitter;
import org.vnstream.estimator.Harmonic;
import org.vnstream.estimator.Particles;
import org.vnstream.producer.simulation.SimulationSettings;
import org.vnstream.schemas.RecordJson;

/** What the method promises, on seeded simulations. */
class MethodTest {
    private static double meanV2(Summary summary) {
        return summary.getHarmonics().get(0).getMean();
    }

    @ParameterizedTest
    @CsvSource({
        ",WEIGHTED",
        "PAPER_STEP,WEIGHTED",
        "PAPER_STEP,CONDITIONAL",
        "PAPER_SMOOTH,WEIGHTED",
        "PAPER_SMOOTH,CONDITIONAL"
    })
    void testsRejectTheTruthAtTheirLevelAndErrorsCover(AcceptanceKind kind, LikelihoodKind likelihood) {
        AcceptanceSpec acceptance = kind == null ? null : Runs.acceptance(kind);
        DoubleSummaryStatistics covered = new DoubleSummaryStatistics();
        Summary summary = Runs.summary(
                Runs.lhcLike().detector(Acceptances.of(acceptance)),
                Runs.settings().setAcceptance(acceptance).setLikelihood(likelihood),
                (event, fit) -> {
                    HarmonicFit v2 = fit.getHarmonics().get(0);
                    covered.accept(Math.abs(v2.getV() - 0.08) < v2.getVError() ? 1 : 0);
                });
        NullSummary truth = summary.getTests().get("truth");
        assertThat(List.of(truth.getWald(), truth.getLikelihoodRatio(), truth.getScore()))
                .allSatisfy(test -> {
                    assertThat(test.getCount()).isEqualTo(5000);
                    assertThat(test.getRejectedFraction()).isBetween(0.035, 0.075);
                });
        assertThat(covered.getAverage()).isCloseTo(0.68, within(0.03));
    }

    @Test
    void theConditionalLikelihoodMendsADeadSector() {
        double edge = 1 + Math.toRadians(20);
        AcceptanceSpec dead = new AcceptanceSpec(
                AcceptanceKind.TABLE,
                List.of(new Sector(0.0, 1.0, 1.0), new Sector(1.0, edge, 0.0), new Sector(edge, Azimuth.TURN, 1.0)));
        Summary summary = Runs.summary(
                Runs.lhcLike().detector(Acceptances.of(dead)),
                Runs.settings().setAcceptance(dead).setLikelihood(LikelihoodKind.CONDITIONAL));
        assertThat(meanV2(summary)).isCloseTo(meanV2(Runs.summary(Runs.lhcLike(), Runs.settings())), within(0.002));
        assertThat(summary.getHarmonics().get(0).getCumulant4()).isCloseTo(0.08, within(0.002));
        assertThat(summary.getHarmonics().get(1).getCumulant2()).isCloseTo(0.03, within(0.002));
        assertThat(summary.getWarnings()).isEmpty();
    }

    @Test
    void rmsHasNoneOfTheMeansNoiseBias() {
        HarmonicSummary v3 = Runs.summary(Runs.lhcLike().multiplicity(500), Runs.settings())
                .getHarmonics()
                .get(1);
        assertThat(v3.getRms()).isCloseTo(0.030, within(0.002));
        assertThat(v3.getMean()).isGreaterThan(0.045);
    }

    @ParameterizedTest
    @ValueSource(ints = {100, 1000})
    void theFitBeatsTheQVectorAtThePapersPoint(int multiplicity) {
        FlowFitter fitter = new FlowFitter(FitSettings.of(2, 3, 4));
        double[] squares = new double[2];
        Runs.events(SimulationSettings.builder().events(5000).multiplicity(multiplicity))
                .forEachOrdered(event -> {
                    FlowFit fit = fitter.fit(Particles.of(
                            event.getPhi().stream().mapToDouble(phi -> phi).toArray()));
                    for (TrueHarmonic given : event.getTruth()) {
                        int n = given.getN();
                        Harmonic truth = new Harmonic(n, given.getV(), given.getPsi());
                        Harmonic q = fit.qVectors().orElseThrow().eventPlane(n);
                        squares[0] += Math.pow(
                                Math.hypot(
                                        fit.harmonic(n).x() - truth.x(),
                                        fit.harmonic(n).y() - truth.y()),
                                2);
                        squares[1] += Math.pow(Math.hypot(q.x() - truth.x(), q.y() - truth.y()), 2);
                    }
                });
        assertThat(squares[0] / squares[1]).isLessThanOrEqualTo(0.88);
    }

    @ParameterizedTest
    @ValueSource(doubles = {Math.PI / 12, Math.PI / 24})
    void mleModRecoversV2FromASmearedPlane(double variance) {
        RunAnalysis analysis = RunAnalysis.of(Runs.settings().build());
        MleMod mod = MleMod.withVariance(variance, 0);
        double v2 = Runs.events(SimulationSettings.builder()
                        .events(5000)
                        .multiplicity(500)
                        .planeVariance(variance))
                .mapToDouble(
                        event -> mod.of(analysis.analyse(event)).orElseThrow().v2())
                .average()
                .orElseThrow();
        assertThat(v2).isCloseTo(0.2, within(0.01));
    }

    @ParameterizedTest
    @ValueSource(strings = {"paper", "lhc", "pbpb"})
    @Tag("long")
    void healthyRunsAreWarnedOfOnceInAHundredAtMost(String preset) {
        List<List<String>> warnings = IntStream.range(0, 100)
                .parallel()
                .mapToObj(seed -> {
                    SimulationSettings.Builder run = switch (preset) {
                        case "paper" -> SimulationSettings.builder();
                        case "lhc" -> Runs.lhcLike();
                        default -> SimulationSettings.lhcPbPb();
                    };
                    return Runs.summary(
                                    run.seed(seed).events(400).kinematics(true),
                                    Runs.settings().setEtaGap(0.4))
                            .getWarnings();
                })
                .filter(some -> !some.isEmpty())
                .toList();

        assertThat(warnings).hasSizeLessThanOrEqualTo(1);
    }

    @Test
    void pooledCumulantsAreThoseOfFormatVersion1() throws IOException {
        JsonNode frozen = Cli.parse(Files.readString(Path.of("src/test/formats/v1/sums-all-options.json")));
        RunSettings settings = RecordJson.fromJson(frozen.get("settings"), RunSettings.class);
        settings.setPooledCumulants(true);

        JsonNode today = RecordJson.toJson(Runs.summary(
                SimulationSettings.lhcPbPb().multiplicity(8, 600).events(400), RunSettings.newBuilder(settings)));

        NoisyRoots.reconcile(today, frozen.get("summary"));
        List<String> paths = new ArrayList<>(List.of("/correlations/SC(3,2)", "/correlations/SC(4,2)"));
        IntStream.range(0, 3)
                .forEach(h -> Stream.of("2", "2Error", "4", "4Error")
                        .forEach(k -> paths.add("/harmonics/" + h + "/cumulant" + k)));
        paths.forEach(path -> org.vnstream.app.rig.Runs.assertSame(
                today.at(path), frozen.get("summary").at(path), path));
    }

    @Test
    void unfoldingWarnsOnlyWhereFlowChangesWithMultiplicity() {
        var unfold = Runs.settings().setUnfold(true);
        assertThat(Runs.summary(SimulationSettings.lhcPbPb().events(5000), unfold)
                        .getWarnings())
                .anyMatch(warning -> warning.startsWith("The unfolded v2 disagrees"));
        assertThat(Runs.summary(SimulationSettings.lhcPbPb().events(5000).centrality(false), unfold)
                        .getWarnings())
                .isEmpty();
    }

    @Test
    void aCalibratedAcceptanceCorrectsLikeTheTrueOne() {
        SimulationSettings.Builder run = Runs.lhcLike().events(1000).detector(Acceptance.paperSmooth());
        Calibration calibration = new Calibration(Runs.settings().build(), CellEdges.NONE, Calibration.AUTOMATIC);
        Runs.events(run).forEachOrdered(calibration::add);
        double exact =
                meanV2(Runs.summary(run, Runs.settings().setAcceptance(Runs.acceptance(AcceptanceKind.PAPER_SMOOTH))));
        double measured = meanV2(Runs.summary(
                run, Runs.settings().setAcceptance(calibration.table().acceptance())));
        assertThat(measured).isCloseTo(exact, within(0.002));
    }

    @Test
    void rotationKeepsAFixedPlaneOutOfTheCalibration() {
        Calibration fixed = new Calibration(Runs.settings().build(), CellEdges.NONE, 8);
        Calibration rotated =
                new Calibration(Runs.settings().setRotationSeed(1L).build(), CellEdges.NONE, 8);
        Runs.events(Runs.lhcLike().events(1000).flow(Map.of(2, 0.1))).forEachOrdered(event -> {
            float plane = (float) event.getTruth().get(0).getPsi();
            event.setPhi(event.getPhi().stream()
                    .map(phi -> phi - plane + (float) Math.PI / 8)
                    .toList());
            fixed.add(event);
            rotated.add(event);
        });
        assertThat(fixed.table().acceptance().getSectors()).anyMatch(sector -> sector.getEfficiency() < 0.75);
        assertThat(rotated.table().acceptance().getSectors()).allMatch(sector -> sector.getEfficiency() > 0.96);
    }
}
