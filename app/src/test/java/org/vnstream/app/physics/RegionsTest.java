package org.vnstream.app.physics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.vnstream.app.physics.Study.assertRight;
import static org.vnstream.app.physics.Study.value;
import static org.vnstream.app.physics.Study.warnings;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.vnstream.app.rig.Cli;

/** Species, asymmetric collisions, jets and signed flow. */
class RegionsTest {
    private static final String V2 = "/harmonics/0/";

    @TempDir
    Path folder;

    @Test
    void protonsPionsAndAForwardDetectorEachGetTheirOwnFlow() {
        JsonNode summary = Study.simulate(
                        folder,
                        "--events 5000 --multiplicity 500 --flow 2=0.1 --eta-range 0.8"
                                + " --species 211:0.7:1 --species 2212:0.3:0.6 --forward 2.8..5.1:0.6:0.7")
                .analyse(
                        "--region protons:pid=2212,-2212 --region pions:pid=211,-211 --region forward:eta=2.8..5.1 --region left:eta=..0"
                                + " --measure protons:forward,left --measure pions:forward,protons --measure forward:pions,protons --pt-bins 0,1,9 --y-bins=-1,0,1");

        Map.of("protons", 0.06, "pions", 0.1, "forward", 0.07).forEach((region, truth) -> {
            assertThat(value(summary, "/regions/" + region + V2 + "v")).isCloseTo(truth, withinPercentage(3));
            assertRight(summary, "/regions/" + region + V2 + "v", truth, 0.0015);
            assertRight(summary, "/regions/" + region + V2 + "byPt/0/v", truth, 0.002);
        });
        assertRight(summary, "/regions/protons" + V2 + "byY/1/v", 0.06, 0.002);
    }

    @Test
    void sidesThatDifferAreWarnedOfAndThreeSubeventsTellThemApart() {
        Study run = Study.simulate(
                folder, "--events 4000 --multiplicity 600 --flow 2=0.0715 --asymmetry 0.2 --eta-bins=-2.5,0,2.5");

        assertThat(warnings(run.analyse("--eta-gap 0.4")))
                .singleElement()
                .asString()
                .contains("two sides differ", "--measure");
        JsonNode summary = run.analyse("--region all --region a:eta=..-1 --region b:eta=1.. --measure all:a,b");
        assertRight(summary, "/regions/all" + V2 + "byEta/0/v", 0.0858, 0.001);
        assertRight(summary, "/regions/all" + V2 + "byEta/1/v", 0.0572, 0.001);
    }

    @Test
    void dijetsAreWarnedOfAndFourParticlesAcrossTheGapSeeThroughThem() {
        Study run = Study.simulate(
                folder, "--events 60000 --multiplicity 80 --flow 2=0.105 --dijets 1:2 --kinematics --harmonics 2");

        assertThat(warnings(run.analyse(""))).anyMatch(warning -> warning.contains("--eta-gap"));
        JsonNode summary = run.analyse("--eta-gap 1");
        assertThat(value(summary, V2 + "cumulant2")).isGreaterThan(0.107);
        assertRight(summary, V2 + "gapCumulant4", 0.1, 0.003);
    }

    @Test
    void muchNonFlowIsWarnedOf() {
        JsonNode summary = Study.simulate(
                        folder, "--events 10000 --multiplicity 74 --flow 2=0.07 --dijets 0.5:5 --eta-gap 1")
                .analyse("");

        assertThat(warnings(summary)).anyMatch(warning -> warning.contains("v2{2} is well above the sub-event v2"));
    }

    @Test
    void squeezeOutHasItsSigns() {
        JsonNode summary = new Study(Path.of("src/test/resources/field/squeeze-out.csv"))
                .analyse("--plane known --eta-bins=-9,0,9");

        assertThat(value(summary, "/signed/harmonics/1/v")).isCloseTo(-0.20, within(0.005));
        assertThat(value(summary, "/signed/harmonics/0/byEta/0/v")).isCloseTo(-0.171, within(0.0005));
        assertThat(value(summary, "/signed/harmonics/0/byEta/1/v")).isCloseTo(0.143, within(0.0005));
        assertThat(warnings(summary)).anyMatch(warning -> warning.contains("--rotate-events"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"known", "front,back", "front,middle"})
    void signedFlowIsRightAboutAKnownOrAMeasuredPlaneThroughAHole(String plane) throws IOException {
        Path table = Files.writeString(
                folder.resolve("hole.csv"), "phi_low_deg,phi_high_deg,efficiency\n0,30,0\n30,360,1\n");
        JsonNode summary = Study.simulate(
                        folder,
                        "--events 5000 --multiplicity 200 --harmonics 1,2 --flow 2=0.08 --squeeze-out --v1-slope 0.1 --eta-range 2 --reaction-plane random --detector "
                                + table)
                .analyse(
                        "--region front:eta=1.5..2 --region middle:eta=1.2..1.5 --region back:eta=-2..-1.5 --eta-bins=-2,0,2 --likelihood conditional --acceptance "
                                + table + " --plane " + plane);

        assertRight(summary, "/signed/harmonics/1/v", -0.08, 0.005);
        assertRight(summary, "/signed/harmonics/0/byEta/0/v", -0.1, 0.004);
        assertRight(summary, "/signed/harmonics/0/byEta/1/v", 0.1, 0.004);
        assertThat(summary.at("/signed/resolution").isNumber()).isEqualTo(!plane.equals("known"));
    }

    @Test
    void flowThatSharesOnePlaneFactorises() {
        JsonNode summary = Study.simulate(folder, "--preset lhc --events 2000 --pt-dependent")
                .analyse("--eta-gap 0.4 --pt-bins 0.2,0.7,3 --factorisation");

        assertRight(summary, "/factorisation" + V2 + "0.7-3/0/v", 1, 0.04);
    }

    @Test
    void aRegionThatCannotBeMeasuredIsRefusedWithItsCause() {
        Path file = Study.simulate(folder, "--events 1 --kinematics").file();

        Cli.run("analyse", file, "--measure a:b,c").failed(2, "no --region defines");
        Cli.run("analyse", file, "--region a:phi=0..1").failed(2, "--region", "eta, y, pt, charge, pid");
        Cli.run("analyse", file, "--region a:eta=2..3 --eta-max 1").failed(2, "is empty");
        Cli.run("analyse", file, "--region a:eta=0.. --region b:pt=1.. --plane a,b")
                .failed(2, "no particle can be in both");
        Cli.run("analyse", file, "--region a:pid=211").failed(1, "--region a needs each particle's pid");
    }
}
