package org.vnstream.app.commands;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.vnstream.app.rig.Child;
import org.vnstream.app.rig.Cli;
import org.vnstream.app.rig.Runs;
import org.vnstream.avro.state.JobSums;
import org.vnstream.formats.recording.SumsFile;

class MergedJobsTest {
    private static final String PHYSICS =
            "--eta-gap 0.4 --pt-bins 0.2,1,3 --symmetric-cumulants --unfold --classes centrality:0,20,40 --correlator c=all{2,-2} --result v=c^0.5";

    @TempDir
    static Path folder;

    private static Path file(String name) {
        return folder.resolve(name);
    }

    @BeforeAll
    static void runThreeJobs() throws IOException {
        for (int job = 1; job <= 3; job++) {
            Cli.run("simulate", "--preset pbpb --events 150 --seed " + job, "--output", file(job + ".avro"))
                    .succeeded();
        }
        Files.writeString(file("bad.csv"), "event,phi,pt,eta,centrality\n1,nan,1,0.5,10\n");
        // Jobs may differ in their checks and windows.
        Cli.run("analyse", file("1.avro"), PHYSICS, "--window 1s --sums", file("1.sums"))
                .succeeded();
        Cli.run("analyse", file("2.avro"), PHYSICS, "--no-checks --sums", file("2.sums"))
                .succeeded();
        Cli.run("analyse", file("3.avro"), file("bad.csv"), PHYSICS, "--sums", file("3.sums"))
                .succeeded();
    }

    private static JsonNode totals(Cli command) {
        return ((ObjectNode) command.succeeded().json()).remove(List.of("settings", "quality"));
    }

    @Test
    void mergedSumsAreTheTotalsOfOnePassAlsoInTwoSteps() {
        JsonNode onePass = totals(Cli.run(
                "analyse",
                file("1.avro"),
                file("2.avro"),
                file("3.avro"),
                file("bad.csv"),
                PHYSICS,
                "--no-checks --json"));
        Cli merged = Cli.run("analyse", file("1.sums"), file("2.sums"), file("3.sums"), "--json");
        Cli.run("analyse", file("3.sums"), file("1.sums"), PHYSICS, "--sums", file("31.sums"))
                .succeeded();

        assertThat(onePass.get("rejections")).hasSize(1);
        Runs.assertSame(totals(merged), onePass, "at once");
        Runs.assertSame(totals(Cli.run("analyse", file("2.sums"), file("31.sums"), "--json")), onePass, "in two steps");
        assertThat(merged.json().get("quality").toString())
                .contains("NOT_JUDGED", "Windows and verdicts are not merged");
        Cli.run("analyse", file("31.sums"), file("1.sums")).failed(1, "1.avro would count twice", "31.sums");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --pt-min 0.3                 | the setting ptMin differs
            --harmonics 2,3              | the setting harmonics differs
            --where eta<0.7              | --where differs
            --acceptance paper-step      | the setting acceptance differs
            """)
    void otherSettingsAreRefusedByName(String options, String cause) {
        Cli.run("analyse", file("2.avro"), PHYSICS, options, "--sums", file("other.sums"))
                .succeeded();
        Cli.run("analyse", file("1.sums"), file("other.sums")).failed(1, cause, "1.sums", "other.sums");
        Cli.run("analyse", file("1.sums"), options).failed(1, cause, "the command line");
    }

    @Test
    void eventsNeverCountTwice() throws IOException {
        Cli.run("analyse", file("1.sums"), file("2.sums"), file("1.sums")).failed(1, "1.sums is given twice");
        Cli.run("analyse", file("1.sums"), Files.copy(file("1.sums"), file("copy.sums")))
                .failed(1, "would count twice");
        Cli.run(
                        "analyse",
                        file("2.avro"),
                        Files.copy(file("1.avro"), file("renamed.avro")),
                        PHYSICS,
                        "--sums",
                        file("overlap.sums"))
                .succeeded();
        Cli.run("analyse", file("1.sums"), file("overlap.sums")).failed(1, "renamed.avro would count twice");
    }

    @Test
    void aFileThatIsCutOffOrDamagedIsRefused() throws IOException {
        byte[] whole = Files.readAllBytes(file("2.sums"));
        for (int length : new int[] {0, 10, 14, 200, whole.length - 1, whole.length + 1}) {
            Cli.run("analyse", file("1.sums"), Files.write(file("cut.sums"), Arrays.copyOf(whole, length)))
                    .failed(1, "cut.sums", "cut off");
        }
        whole[whole.length / 2] ^= 1;
        Cli.run("analyse", Files.write(file("cut.sums"), whole)).failed(1, "damaged");
    }

    @Test
    void aJobThatStopsShortSavesNothingAndOneWithBadDataIsWarnedOf() throws IOException {
        Files.writeString(file("cut.csv"), "event,phi,pt\n0,1,1\n1,2,1\n2,3");
        Cli.run("analyse", file("cut.csv"), "--sums", file("never.sums")).failed(1, "never.sums is not written");
        assertThat(file("never.sums")).doesNotExist();

        Cli.run("simulate", "--events 800 --weak-sector 100..140:1@6s --output", file("fault.avro"))
                .succeeded();
        Cli.run("analyse", file("fault.avro"), "--window 1s --baseline-windows 3 --sums", file("fault.sums"))
                .succeeded();
        assertThat(Cli.run("analyse", file("fault.sums"), "--json")
                        .succeeded()
                        .json()
                        .get("warnings")
                        .toString())
                .contains("hold bad data", "fault.avro");
    }

    @Test
    void whatAJobLeftOutIsToldAgain() throws IOException {
        Files.writeString(file("marked.csv"), "event,phi\n1,1\n1,-999\n");
        String note = Cli.run("analyse", file("marked.csv"), "--sums", file("marked.sums"))
                .succeeded()
                .err()
                .strip()
                .replace("warning: ", "");
        assertThat(note).contains("-999");
        assertThat(Cli.run("analyse", file("marked.sums")).succeeded().err()).contains("marked.sums: " + note);
    }

    @Test
    void whatCannotGiveTheTotalsOfOnePassIsRefused() {
        Cli.run("analyse", file("1.avro"), file("1.avro"), "--sums", file("x.sums"))
                .failed(1, "hold the same events");
        Cli.run("analyse", file("1.sums"), file("2.avro")).failed(1, "2.avro is not a file of sums");
        Cli.run("analyse", file("1.avro"), "--centrality-by all --sums", file("x.sums"))
                .failed(2, "ranks the events within one job");
        Cli.run("analyse", file("1.sums"), "--good-ranges", file("x.csv")).failed(2, "give it to the jobs");
        Cli.run("analyse", file("1.sums"), "--sums", file("1.sums")).failed(2, "would be overwritten");
        Cli.run("fit", file("1.sums")).failed(1, "Only analyse takes them");
    }

    @Test
    @Tag("long")
    void aThousandFilesMergeInAHeapOf256Megabytes() {
        JobSums job = SumsFile.read(file("1.sums"));
        List<Object> words = new ArrayList<>(List.of("analyse", "--json"));
        for (long i = 0; i < 1000; i++) {
            job.getInputs().get(0).setFingerprint(i);
            SumsFile.write(job, file("many-" + i));
            words.add("many-" + i);
        }
        try (Child merging = Child.vnstream(folder, Map.of(), List.of("-Xmx256m"), words.toArray())) {
            assertThat(merging.awaitExit()).as(merging::output).isZero();
            assertThat(merging.output()).contains("\"sent\":150000");
        }
    }
}
