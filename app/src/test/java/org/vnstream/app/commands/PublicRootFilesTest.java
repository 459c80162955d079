package org.vnstream.app.commands;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.vnstream.app.rig.Cli;
import org.vnstream.formats.binary.LeafReader;
import org.vnstream.formats.binary.Tree;
import org.vnstream.formats.columns.Values;
import org.vnstream.formats.root.RootFile;

/** Files written by ROOT against what uproot reads in them. They are not ours to ship, so this may be skipped. */
class PublicRootFilesTest {
    private static final Path FILES = Cli.ROOT.resolveSibling("shared").resolve("root");

    private static Path file(String name) {
        assumeTrue(Files.isDirectory(FILES), "there is no folder of public ROOT files");
        return FILES.resolve(name);
    }

    @TestFactory
    Stream<DynamicTest> everyBranchHasItsCountAndSums() throws IOException {
        return Cli.parse(Files.readString(file("expected.json")))
                .valueStream()
                .flatMap(file -> file.get("branches").properties().stream()
                        .filter(branch -> branch.getValue().has("count"))
                        .map(branch ->
                                DynamicTest.dynamicTest(file.get("file").asText() + " " + branch.getKey(), () -> {
                                    double[] sums = sums(
                                            file.get("file").asText(),
                                            file.get("tree").asText(),
                                            branch.getKey().replaceAll("\\[.*", ""));
                                    requireSums(sums, branch.getValue());
                                })));
    }

    @TestFactory
    Stream<DynamicTest> everyFieldOfAnRntupleHasItsCountAndSums() throws IOException {
        return Cli.parse(Files.readString(file("../rntuple/expected.json")))
                .valueStream()
                .flatMap(file -> file.get("fields").properties().stream()
                        .map(field -> DynamicTest.dynamicTest(
                                file.get("file").asText() + " " + field.getKey(),
                                () -> requireSums(
                                        sums(
                                                "../rntuple/" + file.get("file").asText(),
                                                file.get("ntuple").asText(),
                                                field.getKey()),
                                        field.getValue()))));
    }

    private static void requireSums(double[] sums, JsonNode of) {
        // uproot unpacks a Float16_t in single precision.
        double precision = of.path("type").asText().equals("Float16_t") ? 1e-7 : 1e-11;
        List<String> names = List.of("count", "sum", "entry_weighted_sum");
        for (int k = 0; k < 3; k++) {
            double expected = of.get(names.get(k)).asDouble();
            assertThat(sums[k]).isCloseTo(expected, within(precision * Math.abs(expected)));
        }
    }

    private static double[] sums(String name, String path, String branch) {
        try (RootFile file = new RootFile(file(name))) {
            Tree tree = file.tree(path);
            LeafReader reader = tree.leaves().stream()
                    .filter(leaf -> leaf.field().name().equals(branch))
                    .findFirst()
                    .orElseThrow()
                    .readers()
                    .get();
            double[] sums = new double[3];
            for (long entry = 0; entry < tree.entries(); entry++) {
                Values values = new Values();
                reader.read(entry, values);
                double sum = Arrays.stream(values.array(), 0, values.size()).sum();
                sums[0] += values.size();
                sums[1] += sum;
                sums[2] += sum * (double) (entry + 1);
            }
            return sums;
        }
    }

    @Test
    void aLeafListGivesEachOfItsLeaves() {
        assertThat(sums("uproot-leaflist.root", "tree", "leaflist.x")[1])
                .isCloseTo(1.1 + 2.2 + 3.3 + 4.0 + 5.5, within(1e-12));
        assertThat(sums("uproot-leaflist.root", "tree", "leaflist.y")).containsExactly(5, 15, 55);
        assertThat(sums("uproot-leaflist.root", "tree", "leaflist.z")[1]).isEqualTo('a' + 'b' + 'c' + 'd' + 'e');
    }

    @Test
    void theMuonsOfAnImportedRntupleAndOfLorentzVectorsAreRead() {
        assertThat(Cli.run(
                                "fit",
                                file("Run2012BC_DoubleMuParked_Muons_1000evts_rntuple_v1-0-0-0.root"),
                                "--json --column phi=Muon_phi")
                        .succeeded()
                        .jsonLines())
                .hasSize(1000);
        assertThat(sums("uproot-HZZ-objects.root", "events", "muonp4.fP.fX")[0])
                .isEqualTo(sums("uproot-HZZ-objects.root", "events", "muonq")[0]);
    }

    @Test
    void aliceEventsGoThroughKafkaByCentralityClass() {
        Cli replay = Cli.run(
                        "replay",
                        file("uproot-issue327.root"),
                        "--json --classes centrality:0,10,30,90 --column pt=fTracks.fP[0]",
                        "--column phi=fTracks.fP[1] --column eta=fTracks.fP[2] --column centrality=fCentrality[0]")
                .succeeded();
        assertThat(replay.err()).contains("fTracks.fCharge for charge");
        assertThat(replay.json().at("/events/sent").asInt()).isEqualTo(98);
        assertThat(replay.json().get("classes"))
                .extracting(JsonNode::asText)
                .containsExactly("all", "0-10", "10-30", "30-90");
        assertThat(replay.json().at("/events/fitted").asInt()).isPositive();
    }
}
