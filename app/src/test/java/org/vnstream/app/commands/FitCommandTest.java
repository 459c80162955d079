package org.vnstream.app.commands;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.vnstream.app.rig.Cli;

class FitCommandTest {
    @TempDir
    private Path folder;

    private Path simulate(String name, String options) {
        Path file = folder.resolve(name);
        Cli.run("simulate", options, "--output", file).succeeded();
        return file;
    }

    private static double meanV2(Cli fit) {
        return fit.succeeded().jsonLines().stream()
                .mapToDouble(line -> line.at("/harmonics/0/v").asDouble())
                .average()
                .orElseThrow();
    }

    @Test
    void aTableAndARecordingOfOneSimulationGiveTheSameFitsInEveryForm() {
        Path table = simulate("events.csv", "--events 5 --preset lhc");
        List<JsonNode> fromTable = Cli.run("fit", table, "--json").succeeded().jsonLines();
        List<JsonNode> fromRecording = Cli.run("fit", simulate("events.avro", "--events 5 --preset lhc"), "--json")
                .jsonLines();
        assertThat(fromTable)
                .hasSize(5)
                .extracting(fit -> fit.get("harmonics"))
                .isEqualTo(
                        fromRecording.stream().map(fit -> fit.get("harmonics")).toList());
        assertThat(fromTable.get(0).get("tests").has("truth")).isFalse();
        assertThat(fromRecording.get(0).at("/tests/truth/wald/dof").asInt()).isEqualTo(6);

        double v3 = fromTable.get(4).at("/harmonics/1/v").asDouble();
        List<List<String>> rows = Cli.run("fit", table, "--csv")
                .out()
                .lines()
                .map(line -> List.of(line.split(",", -1)))
                .toList();
        assertThat(rows).hasSize(6).allSatisfy(row -> assertThat(row).hasSameSizeAs(rows.get(0)));
        assertThat(Double.parseDouble(rows.get(5).get(rows.get(0).indexOf("v3"))))
                .isEqualTo(v3);
        assertThat(Cli.run("fit", table).out()).hasLineCount(6).contains(String.format(Locale.ROOT, "%.4f ±", v3));
    }

    @Test
    void rejectedEventsHaveTheirLinesAndABadLineEndsTheFileWithItsPlace() throws IOException {
        Path table = Files.writeString(folder.resolve("t.csv"), "event,phi\n1,0.5\n2,NaN\n3,0.1\n3,oops\n");
        Cli fit = Cli.run("fit", table, "--json").failed(1, "t.csv", "5", "oops", "2 events: 0 fitted and 2 rejected");
        assertThat(fit.jsonLines().get(0))
                .hasToString("{\"event\":1,\"status\":\"TOO_FEW_PARTICLES\",\"multiplicity\":1}");
        assertThat(fit.jsonLines().get(1).get("status").asText()).isEqualTo("INVALID");
        assertThat(Cli.run("fit", table, "--csv")
                        .out()
                        .lines()
                        .map(line -> line.replaceAll("\".*\"|[^,]", "").length())
                        .distinct())
                .hasSize(1);
    }

    @Test
    void cutsAreCountedAndOneOnAMissingColumnIsAnError() {
        Path kinematic = simulate("k.avro", "--events 2 --kinematics --pt-min 0.5");
        assertThat(Cli.run("fit", kinematic).succeeded().err()).contains("Particles dropped: ");
        assertThat(Cli.run("fit", kinematic, "--ignore-recorded-settings --json")
                        .jsonLines()
                        .get(0)
                        .get("multiplicity")
                        .asInt())
                .isEqualTo(1000);
        Path plain = simulate("p.csv", "--events 2");
        Cli.run("fit", plain, "--pt-min 0.2").failed(1, "--pt-min");
        Cli.run("replay", plain, "--eta-gap 1").failed(1, "--eta-gap");
    }

    @Test
    void mleModGivesV2OnlyWhenTheSmearingIsKnown() {
        Path smeared = simulate("s.avro", "--events 300 --flow 2=0.2 --plane-variance 0.25");
        double v2 = Cli.run("fit", smeared, "--json --plane-variance 0.25").succeeded().jsonLines().stream()
                .mapToDouble(line -> line.at("/mleMod/v2").asDouble())
                .average()
                .orElseThrow();
        assertThat(v2).isCloseTo(0.2, within(0.01));
        Cli free = Cli.run("fit", smeared, "--json --mle-mod").succeeded();
        assertThat(free.err()).contains("only through");
        assertThat(free.jsonLines().get(0).get("mleMod").fieldNames())
                .toIterable()
                .containsExactly("product", "productError");
    }

    @Test
    void aMeasuredAcceptanceCorrectsAsWellAsTheTrueOne() {
        Path run = simulate("g2.avro", "--events 4000 --preset lhc --detector paper-smooth");
        Path table = folder.resolve("acceptance.csv");
        Cli.run("calibrate", run, "--output", table).succeeded();
        double measured = meanV2(Cli.run("fit", run, "--json --acceptance", table));
        assertThat(measured).isCloseTo(meanV2(Cli.run("fit", run, "--json --acceptance paper-smooth")), within(0.002));
        JsonNode replayed = Cli.run("replay", run, "--json --partitions 2 --acceptance", table)
                .succeeded()
                .json();
        assertThat(replayed.at("/harmonics/0/mean").asDouble()).isCloseTo(measured, within(1e-12));
    }

    @Test
    void calibrateMarksADeadSectorWhichNeedsTheConditionalLikelihood() {
        Path run = simulate("dead.avro", "--events 300 --preset lhc --weak-sector 100..120:1@0s");
        Path table = folder.resolve("acceptance.csv");
        assertThat(Cli.run("calibrate", run, "--output", table).succeeded().out())
                .contains("Dead: 100.0° to 120.0°");
        Cli.run("fit", run, "--acceptance", table).failed(2, "--likelihood conditional");
        assertThat(meanV2(Cli.run("fit", run, "--json --likelihood conditional --acceptance", table)))
                .isCloseTo(0.084, within(0.005));
    }

    @Test
    void calibrateRefusesAGeneratorsFileUnlessItsPlanesAreSaidToBeRandom() throws IOException {
        StringBuilder oscar = new StringBuilder("#!ASCII particle_lists px py\n# Units: GeV GeV\n");
        for (int event = 0; event < 100; event++) {
            oscar.append("# event %d out 100\n".formatted(event));
            IntStream.range(100 * event, 100 * event + 100)
                    .forEach(i -> oscar.append(Math.cos(i) + " " + Math.sin(i) + "\n"));
            oscar.append("# event %d end 0\n".formatted(event));
        }
        Path file = Files.writeString(folder.resolve("events.oscar"), oscar);
        Path table = folder.resolve("acceptance.csv");
        Cli.run("calibrate", file, "--sectors 8 --output", table).failed(1, "--random-planes", "--rotate-events");
        assertThat(table).doesNotExist();
        Cli.run("calibrate", file, "--sectors 8 --random-planes --output", table)
                .succeeded();
        Cli.run("calibrate", file, "--sectors 8 --rotate-events --output", table)
                .succeeded();
    }
}
