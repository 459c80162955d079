package org.vnstream.app.physics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.vnstream.app.physics.Study.assertRight;
import static org.vnstream.app.physics.Study.value;
import static org.vnstream.app.physics.Study.warnings;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.vnstream.app.rig.Cli;

/** Holes, and flow that varies within a class: each gives the truth, or a warning whose remedy does. */
class RealDetectorTest {
    private static final String V2 = "/harmonics/0/";
    private static final String V3 = "/harmonics/1/";
    private static final String LHC =
            "--preset lhc --flow 2=0.066,3=0.027,4=0.012 --multiplicity 600 --eta-range 0.8 --eta-gap 0.2 --events 4000";

    @TempDir
    Path folder;

    @Test
    void aWideClassFakesNoCorrelationAndKeepsItsCumulantsInOrder() {
        Study run = Study.simulate(
                folder, "--preset pbpb --events 6000 --symmetric-cumulants --eta-gap 0.2 --eta-bins=-1,1");
        JsonNode narrow = run.analyse("");
        JsonNode pooled = run.analyse("--pooled-cumulants");

        assertRight(narrow, "/correlations/SC(3,2)/value", 0, 3e-7);
        assertThat(value(narrow, V2 + "cumulant4")).isLessThan(value(narrow, V2 + "cumulant2"));
        // The fluctuations are Bessel-Gaussian, so in each bin v2{4} and v2{6} are the geometry's v2.
        assertRight(narrow, V2 + "cumulant4", geometric(4, 60), 0.001);
        assertRight(narrow, V2 + "cumulant6", geometric(6, 60), 0.001);

        assertRight(narrow, V2 + "byEta/0/v", value(narrow, V2 + "subevent"), 0.001);
        assertThat(warnings(narrow)).isEmpty();
        assertThat(value(pooled, "/correlations/SC(3,2)/value") / value(pooled, "/correlations/SC(3,2)/error"))
                .isLessThan(-5);
        assertThat(warnings(pooled)).anyMatch(warning -> warning.contains("--pooled-cumulants"));
    }

    @Test
    void theMostCentralClassHasItsTrueFourParticleFlow() {
        JsonNode summary = Study.simulate(folder, "--preset pbpb --events 4000 --max-centrality 10")
                .analyse("");

        assertRight(summary, V2 + "cumulant4", geometric(4, 10), 0.001);
    }

    /** The k-th root of the mean k-th power of the preset's v2 over the centralities up to one. */
    private static double geometric(int k, double most) {
        return Math.pow(
                IntStream.range(0, 1000)
                        .mapToDouble(i -> (i + 0.5) * most / 40_000)
                        .map(x -> Math.pow(0.095 * Math.pow(x * Math.exp(1 - x), 0.85), k))
                        .average()
                        .orElseThrow(),
                1.0 / k);
    }

    @ParameterizedTest
    @ValueSource(ints = {24, 40, 60})
    void subeventsAreUnbiasedInSmallEventsAndUseThemAll(int multiplicity) {
        JsonNode summary = Study.simulate(
                        folder,
                        "--flow 2=0.104 --events 20000 --eta-gap 1 --pt-bins 0,9 --multiplicity " + multiplicity)
                .analyse("");

        assertRight(summary, V2 + "subevent", 0.104, 0.003);
        assertRight(summary, V2 + "byPt/0/v", 0.104, 0.003);
        assertThat(value(summary, "/subeventSkipped")).isLessThan(5);
    }

    @Test
    void aHoleOnOneSideIsWarnedOfUntilItIsCalibratedInCells() {
        Study run = Study.simulate(folder, LHC + " --hole 100..160:eta=0..");

        assertThat(warnings(run.analyse("")))
                .anyMatch(warning -> warning.contains("run calibrate and give --acceptance"));
        assertThat(warnings(run.analyse(run.calibrate("")))).anyMatch(warning -> warning.contains("--eta-cells"));
        assertMended(run.analyse(run.calibrate("--eta-cells=-1,0,1")));
    }

    @Test
    void aWeakModuleThatMovesWithTheVertexIsWarnedOfUntilItIsCalibratedInCells() {
        Study run = Study.simulate(
                folder,
                LHC + " --hole 100..160:eta=0..:vertex_z=..0:loss=0.6 --hole 100..160:eta=..0:vertex_z=0..:loss=0.6");

        assertThat(warnings(run.analyse(run.calibrate("--eta-cells=-1,0,1"))))
                .anyMatch(warning -> warning.contains("--vertex-z-cells"));
        String cells = run.calibrate("--eta-cells=-1,0,1 --vertex-z-cells=-50,0,50");
        assertMended(run.analyse(cells));
        assertMended(run.analyse(cells.replace("conditional", "weighted")));
    }

    private static void assertMended(JsonNode summary) {
        assertRight(summary, V3 + "cumulant2", 0.027, 0.001);
        assertRight(summary, V2 + "subevent", 0.066, 0.001);
        assertThat(warnings(summary)).isEmpty();
    }

    @Test
    void twoHolesInCellsLeaveEveryEstimatorAsOnAPerfectDetector() {
        String beam =
                "--preset lhc --events 6000 --pt-dependent --vertex-sigma 5 --eta-gap 0.4 --pt-bins 0,0.5,1,1.5,9";
        JsonNode perfect = Study.simulate(folder, beam).analyse("");
        Study holed = Study.simulate(folder, beam + " --hole 62..112:eta=0.. --hole 201..226:eta=..0:vertex_z=0..");

        JsonNode summary = holed.analyse(holed.calibrate("--eta-cells=-3,0,3 --vertex-z-cells=-50,0,50"));

        List<String> paths = new ArrayList<>(List.of(V2 + "cumulant4"));
        IntStream.range(0, 3)
                .forEach(h -> Stream.of("rms", "cumulant2", "subevent")
                        .forEach(name -> paths.add("/harmonics/" + h + "/" + name)));
        IntStream.range(0, 4).forEach(bin -> paths.add(V2 + "byPt/" + bin + "/v"));
        assertThat(paths)
                .allSatisfy(path ->
                        assertThat(value(summary, path)).as(path).isCloseTo(value(perfect, path), within(0.002)));
        assertThat(summary.at("/tests/truth")).hasSize(3).allSatisfy(test -> {
            assertThat(test.path("count").asInt()).isEqualTo(6000);
            assertThat(test.path("rejectedFraction").asDouble()).isBetween(0.035, 0.075);
        });
        assertThat(warnings(summary)).isEmpty();
    }

    @Test
    void anEfficiencyInPtRestoresTheAverageOverAllParticles() throws IOException {
        Study run = Study.simulate(folder, LHC + " --pt-dependent --hole 0..360:pt=0..0.6:loss=0.6");
        Path table =
                Files.writeString(folder.resolve("efficiency.csv"), "pt_low,pt_high,efficiency\n0,0.6,40%\n0.6,,1\n");

        assertThat(value(run.analyse(""), V2 + "subevent")).isGreaterThan(0.075);
        JsonNode summary = run.analyse("--efficiency " + table);
        assertRight(summary, V2 + "subevent", 0.066, 0.001);
        assertRight(summary, V2 + "rms", 0.066, 0.001);
    }

    @Test
    void aCellThatIsNearlyDeadIsLeftOutOfTheCorrelatorsAndSaidToBe() {
        Study run = Study.simulate(folder, LHC + " --hole 0..200:eta=0.6..");

        JsonNode summary = run.analyse(run.calibrate("--eta-cells=-1,0.6,1"));

        assertRight(summary, V2 + "cumulant2", 0.066, 0.001);
        assertThat(warnings(summary)).singleElement().asString().contains("left out of the cumulants");
    }

    @Test
    void aLargeHarmonicThatIsNotFittedIsNamedAlsoThroughAHole() {
        Study run = Study.simulate(folder, "--events 500 --flow 2=0.1,3=0.05,5=0.1 --hole 30..60");
        String table = run.calibrate("");

        assertThat(warnings(run.analyse(table))).anyMatch(warning -> warning.contains("Add 5 to --harmonics"));
        assertThat(warnings(run.analyse(table + " --harmonics 2,3,5"))).isEmpty();
    }

    @Test
    void aFewEventsGetFewSectorsAndWarnings() {
        Study run = Study.simulate(
                folder,
                "--preset lhc --events 18 --hole 0..45:loss=0.2 --hole 90..135:loss=0.2 --hole 180..225:loss=0.2");

        Cli calibration = Cli.run("calibrate", run.file(), "--output", folder.resolve("few.csv"))
                .succeeded();

        assertThat(calibration.out()).contains("Measured 12 sectors", "is known to");
        assertThat(calibration.err()).contains("18 events are few");
        assertThat(warnings(run.analyse("")))
                .anyMatch(warning -> warning.contains("too few"))
                .anyMatch(warning -> warning.contains("mean flow vector"));
    }

    @Test
    void twoThousandCellsGoThroughKafka() throws IOException {
        StringBuilder rows =
                new StringBuilder("eta_low,eta_high,vertex_z_low,vertex_z_high,phi_low_deg,phi_high_deg,efficiency\n");
        for (int cell = 0; cell < 2000; cell++) {
            for (int sector = 0; sector < 72; sector++) {
                rows.append("%s,%s,%d,%d,%d,%d,%d\n"
                        .formatted(
                                (cell % 50 - 25) / 10.0,
                                (cell % 50 - 24) / 10.0,
                                cell / 50 * 2 - 40,
                                cell / 50 * 2 - 38,
                                5 * sector,
                                5 * sector + 5,
                                sector == cell % 72 ? 0 : 1));
            }
        }
        Path table = Files.writeString(folder.resolve("cells.csv"), rows);

        JsonNode summary = Cli.run(
                        "simulate",
                        "--preset lhc --events 500 --json --likelihood conditional --detector " + table
                                + " --acceptance " + table)
                .succeeded()
                .json();

        assertRight(summary, V2 + "cumulant2", 0.08, 0.002);
        assertThat(summary.at("/settings/cellsChecksum").isTextual()).isTrue();
    }
}
