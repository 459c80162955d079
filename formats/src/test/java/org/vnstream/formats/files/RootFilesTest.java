package org.vnstream.formats.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.vnstream.avro.Event;
import org.vnstream.formats.root.RootWriter;
import org.vnstream.formats.root.RootWriter.Packing;

class RootFilesTest extends FileTest {

    private Path path() {
        return folder.resolve("run.root");
    }

    @ParameterizedTest
    @EnumSource
    void everyLayoutGivesItsEventsInEveryCompressionFromItsNewestCycle(Forest layout) throws IOException {
        options = options.with(layout.options());
        for (Packing packing : Packing.values()) {
            requireWritten(whole(attempt(layout.write(path(), packing, false, 10))), layout.numbers());
        }
    }

    @Test
    void offsetsBeyondFourGigabytesAreFollowed() throws IOException {
        requireWritten(whole(attempt(Forest.COUNTED.write(path(), Packing.ZLIB, true, 40))), Forest.COUNTED.numbers());
    }

    @ParameterizedTest
    @EnumSource
    void aCutGivesTheWholeEventsOfTheLastSaveAndThenAnError(Forest layout) throws IOException {
        options = options.with(layout.options());
        byte[] bytes = Files.readAllBytes(layout.write(path(), Packing.ZLIB, false, 10));
        int delivered = 0;
        for (int length = 5; length < bytes.length; length += 37) {
            Outcome outcome = attempt(Arrays.copyOf(bytes, length));
            assertThat(outcome.error()).contains("input.dat", "cut off");
            assertThat(outcome.events().size()).isGreaterThanOrEqualTo(delivered);
            delivered = outcome.events().size();
            requireWritten(outcome.events(), layout.numbers().limit(delivered));
            if (delivered > 0) {
                assertThat(outcome.error()).containsPattern("tree folder/tracks, branch \\S+, entry \\d+: ");
            }
        }
        assertThat(delivered).isGreaterThanOrEqualTo((int) layout.numbers().count() - 1);
    }

    @Test
    void aFileThatWasNeverClosedGivesNoPartOfAnEvent() throws IOException {
        try (RootWriter file = new RootWriter(path(), Packing.ZSTD, false)) {
            file.tree("t", 2)
                    .branches("event/I", "phi/F")
                    .fill(1, 0.5)
                    .fill(1, 1)
                    .fill(2, 1)
                    .save()
                    .fill(2, 2);
            file.abandon();
        }
        Outcome outcome = attempt(path());
        assertThat(outcome.events()).extracting(Event::getPhi).containsExactly(floats(0.5, 1));
        assertThat(outcome.error()).contains("run.root, tree t, branch event, entry 3", "never closed");
    }

    @Test
    void aCorruptBasketNamesItsBranchAndEntry() throws IOException {
        byte[] bytes = Files.readAllBytes(Forest.COUNTED.write(path(), Packing.ZLIB, false, 40));
        String text = new String(bytes, StandardCharsets.ISO_8859_1);
        bytes[text.indexOf("trkPhi", text.indexOf("trkPhi") + 1) + 50] ^= 1;
        Outcome outcome = attempt(bytes);
        requireWritten(outcome.events(), IntStream.range(0, 16));
        assertThat(outcome.error()).contains("branch trkPhi, entry 16", "corrupt");
    }

    @Test
    void friendsJoinTheirBranchesAndCutsAreCounted() throws IOException {
        try (RootWriter file = new RootWriter(path(), Packing.ZLIB, false)) {
            file.tree("hiEvtAnalyzer/HiTree", 2)
                    .branches("evt/l", "hiBin/I", "vz/F")
                    .fill(7, 21, 3)
                    .fill(8, 50, 20)
                    .save();
            file.tree("ppTrack/trackTree", 2)
                    .branches("nTrk/I", "trkPhi[nTrk]/F", "highPurity[nTrk]/O", "pPhi[nTrk]/F")
                    .fill(3, new double[] {1, 2, 3}, new double[] {1, 0, 1}, new double[3])
                    .fill(1, 1, 1, 0)
                    .save();
            file.tree("short", 2).branches("x/I").fill(1).save();
        }
        choose(List.of("centrality=hiBin/2"), List.of("highPurity", "abs(vz) < 15"), List.of(), List.of("HiTree"));
        Outcome outcome = attempt(path());
        assertThat(whole(outcome))
                .extracting(Event::getNumber, Event::getPhi, Event::getCentrality, Event::getVertexZ)
                .containsExactly(tuple(7L, floats(1, 3), 10.5, 3.0));
        assertThat(outcome.notes())
                .containsExactly(
                        "took --tree 'ppTrack/trackTree'",
                        "took trkPhi for phi, vz for vertex_z",
                        "the particles are taken to be those of trkPhi, and the file has others. For those, give --column phi=pPhi",
                        "particles dropped by --where: 1",
                        "events dropped by --where: 1");
        choose(List.of(), List.of(), List.of(), List.of("short"));
        assertThat(attempt(path()).error()).contains("2 entries", "friend short has 1");
        choose(List.of(), List.of(), List.of("tracks"), List.of());
        assertThat(attempt(path()).error()).contains("no tree tracks", "hiEvtAnalyzer/HiTree, ppTrack/trackTree");
    }

    @Test
    void eachDataFrameHasItsOwnCollisionsAndFriends() throws IOException {
        try (RootWriter file = new RootWriter(path(), Packing.ZSTD, false)) {
            for (int frame : new int[] {9, 10}) {
                file.tree("DF_" + frame + "/O2track", 2)
                        .branches("fIndexCollisions/I", "fAlpha/F", "fSnp/F")
                        .fill(0, 1, 0.5)
                        .fill(-1, 0, 0)
                        .fill(0, 2, 0)
                        .save();
                file.tree("DF_" + frame + "/O2trackextra", 2)
                        .branches("fTPCChi2NCl/F")
                        .fill(1)
                        .fill(1)
                        .fill(frame)
                        .save();
            }
        }
        choose(
                List.of("phi=fAlpha + asin(fSnp)"),
                List.of("fTPCChi2NCl < 10"),
                List.of("DF_*/O2track"),
                List.of("O2trackextra"));
        Outcome outcome = attempt(path());
        assertThat(whole(outcome))
                .extracting(Event::getPhi)
                .containsExactly(floats(1 + Math.PI / 6, 2), floats(1 + Math.PI / 6));
        assertThat(outcome.notes()).contains("tracks that belong to no collision, left out: 2");
    }

    @Test
    void theCentralityOfReconstructedCollisionsIsNotJoinedToSimulatedOnes() throws IOException {
        try (RootWriter file = new RootWriter(path(), Packing.NONE, false)) {
            file.tree("O2mcparticle", 2)
                    .branches("fIndexMcCollisions/I", "fPhi/F")
                    .fill(0, 1)
                    .fill(0, 2)
                    .save();
            file.tree("O2mccollision", 2).branches("fPosZ/F").fill(3).save();
            file.tree("O2centft0c", 2).branches("fCentFT0C/F").fill(50).save();
        }
        choose(List.of(), List.of(), List.of(), List.of("O2mccollision"));
        assertThat(whole(attempt(path()))).extracting(Event::getVertexZ).containsExactly(3.0);
        choose(List.of(), List.of(), List.of(), List.of("O2centft0c"));
        assertThat(attempt(path()).error()).contains("friend O2centft0c has 1");
    }

    @Test
    void aTreeWithoutAnEventColumnIsAnEvent() throws IOException {
        try (RootWriter file = new RootWriter(path(), Packing.LZ4, false)) {
            for (int n = 1; n < 3; n++) {
                file.tree("Event000" + n + "/RecTracks", 8)
                        .leafList("fP", "fX/D:fY/d[-2,2,4]")
                        .fill(n, 8)
                        .fill(0, 12)
                        .save();
            }
        }
        assertThat(attempt(path()).error()).contains("--column", "fP.fX, fP.fY");
        choose(List.of("px=fP.fX", "py=fY"), List.of(), List.of(), List.of());
        assertThat(whole(attempt(path()))).extracting(Event::getPt).containsExactly(floats(1, 1), floats(2, 1));
        assertThat(String.join("\n", EventFiles.describe(path().toString(), options)))
                .contains("Tree Event*/RecTracks: 2 trees", "Double32_t", "py = fY", "Needs no further option");
    }

    @Test
    void columnsOfOtherParticlesAreNotMixedIn() throws IOException {
        try (RootWriter file = new RootWriter(path(), Packing.NONE, false)) {
            file.tree("t", 8)
                    .vectors("Jet_phi", "Jet_pt", "Muon_phi", "Muon_pt")
                    .fill(new double[2], new double[2], 1, 5)
                    .save();
        }
        assertThat(attempt(path()).error()).contains("--column phi=Jet_phi", "Muon_phi[]");
        choose(List.of("phi=Muon_phi"), List.of(), List.of(), List.of());
        assertThat(whole(attempt(path())).get(0).getPt()).containsExactly(5f);
        choose(List.of("phi=Muon_phi"), List.of("Jet_pt > 1"), List.of(), List.of());
        assertThat(attempt(path()).error()).contains("entry 0", "lists of 1 and of 2");
        choose(List.of("phi=Muon_phi"), List.of("Jet_pt[1] == 0 && isnan(Jet_pt[2])"), List.of(), List.of());
        assertThat(whole(attempt(path()))).hasSize(1);
    }

    @Test
    void aPhiOfTheEventYieldsToListsAndPaddingCanBeCut() throws IOException {
        try (RootWriter file = new RootWriter(path(), Packing.NONE, false)) {
            file.tree("t", 8)
                    .branches("phi/F", "n/I", "trkPhi[4]/F")
                    .fill(3, 2, new double[] {1, 2, 0, 0})
                    .save();
        }
        assertThat(attempt(path()).notes()).anyMatch(note -> note.contains("trkPhi[4] has a fixed length"));
        choose(List.of(), List.of("index < n"), List.of(), List.of());
        assertThat(whole(attempt(path()))).extracting(Event::getPhi).containsExactly(floats(1, 2));
    }

    @Test
    void mutatedFilesAndExpressionsGiveResultsOrClearErrorsUnderASmallHeap() throws Exception {
        Path log = folder.resolve("log");
        Process child = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx48m",
                        "-XX:+UseSerialGC",
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Mutations.class.getName(),
                        folder.toString(),
                        Integer.toString(Integer.getInteger("vnstream.mutations", 400)))
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            assertThat(child.waitFor(5, TimeUnit.MINUTES)).as("it ends").isTrue();
            assertThat(child.exitValue()).as(Files.readString(log)).isZero();
        } finally {
            child.destroyForcibly();
        }
    }
}
