package org.vnstream.producer.follow;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The time is the test's own, in looks of a quarter of a second. */
class ArrivalsTest {
    @TempDir
    private Path in;

    private final Departures departures = new Departures();
    private Arrivals arrivals;
    private FolderScan scan;
    private long nowNanos = System.nanoTime();

    @BeforeEach
    void watch() throws IOException {
        Folder folder = new Folder(in, Files.createDirectory(in.resolve("vnstream-data")), null, null);
        arrivals = new Arrivals(folder, departures, warning -> {});
        scan = new FolderScan(folder, (path, stamp) -> {
            departures.noteSighting(path, stamp);
            arrivals.add(path, stamp, null, nowNanos);
        });
    }

    /** Lets so many looks pass, and returns the files that were taken. */
    private List<String> pass(int looks) {
        List<String> taken = new ArrayList<>();
        for (int look = 0; look < looks; look++) {
            nowNanos += 250_000_000;
            scan.look(nowNanos);
            departures
                    .nextLost(nowNanos)
                    .ifPresent(lost -> taken.add(lost.path().getFileName() + " is lost"));
            for (Optional<Arrival> next = arrivals.next(nowNanos); next.isPresent(); next = arrivals.next(nowNanos)) {
                taken.add(next.get().path.getFileName().toString());
                arrivals.remove(next.get());
            }
        }
        return taken;
    }

    private void append(String name) throws IOException {
        Path file = in.resolve(name);
        Files.writeString(file, name, StandardOpenOption.CREATE, StandardOpenOption.APPEND);
        for (Path changed : List.of(file, file.getParent())) {
            Files.setLastModifiedTime(changed, FileTime.from(nowNanos, TimeUnit.NANOSECONDS));
        }
    }

    @Test
    void filesThatArriveTogetherGoInTheOrderOfTheirNumbers() throws IOException {
        for (String name : List.of("part10", "part9", "part8.tmp", "vnstream-data/history.db")) {
            append(name);
        }
        assertThat(pass(1)).isEmpty();
        append("part2");
        assertThat(pass(8)).containsExactly("part2", "part9", "part10");
    }

    @Test
    void neitherAFileThatKeepsGrowingNorAStreamOfEarlierNamesHoldsAnotherBack() throws IOException {
        append("z");
        List<String> taken = new ArrayList<>();
        for (int look = 0; look < 9; look++) {
            append("growing");
            append("a" + look);
            taken.addAll(pass(1));
        }
        assertThat(taken).contains("z").doesNotContain("growing");
    }

    @Test
    void endMarkersDivideABacklogByTheTimesOfWriting() throws IOException {
        for (List<String> together : List.of(List.of("z", "c.end"), List.of("a"), List.of("b.end"), List.of("d"))) {
            nowNanos += 1_000_000_000;
            for (String name : together) {
                append(name);
            }
        }
        assertThat(pass(6)).containsExactly("z", "c.end", "a", "b.end", "d");
    }

    @Test
    void aLinkIsTakenOnceItsTargetIsThere(@TempDir Path elsewhere) throws IOException {
        Files.createSymbolicLink(in.resolve("link"), elsewhere.resolve("target"));
        assertThat(pass(20)).isEmpty();
        assertThat(scan.problem()).isEmpty();
        Files.writeString(elsewhere.resolve("target"), "late");
        assertThat(pass(12)).containsExactly("link");
    }

    @Test
    void aFileThatCannotBeReachedIsAProblemUntilItCan(@TempDir Path elsewhere) throws IOException {
        // A loop of links stands for a folder without the right to enter it, which would not stop root.
        Path target = Files.createSymbolicLink(elsewhere.resolve("target"), elsewhere.resolve("target"));
        Files.createSymbolicLink(in.resolve("link"), target);
        assertThat(pass(20)).isEmpty();
        assertThat(scan.problem()).hasValueSatisfying(text -> assertThat(text).contains("cannot reach", "link"));
        Files.delete(target);
        Files.writeString(target, "late");
        assertThat(pass(12)).containsExactly("link");
        assertThat(scan.problem()).isEmpty();
    }

    @Test
    void aWriterThatHasPausedIsGivenLonger() throws IOException {
        append("slow");
        pass(4);
        append("slow");
        assertThat(pass(6)).isEmpty();
        assertThat(pass(2)).containsExactly("slow");
    }

    @Test
    void aFileInABacklogIsLostIfItIsRemovedOrReplacedAndNotIfItIsRenamedOrCompressed() throws IOException {
        for (String name : List.of("removed", "replaced", "old", "packed", "next.tmp", "gz.tmp")) {
            append(name);
        }
        scan.look(nowNanos);
        nowNanos += Duration.ofMinutes(1).toNanos();
        Files.delete(in.resolve("removed"));
        Files.move(in.resolve("next.tmp"), in.resolve("replaced"), StandardCopyOption.ATOMIC_MOVE);
        Files.move(in.resolve("old"), in.resolve("renamed"));
        Files.move(in.resolve("gz.tmp"), in.resolve("packed.gz"));
        Files.delete(in.resolve("packed"));
        assertThat(pass(60))
                .containsExactlyInAnyOrder("removed is lost", "replaced is lost", "replaced", "renamed", "packed.gz");
    }

    @Test
    void aFolderThatIsGoneIsAProblemUntilItIsBack(@TempDir Path away) throws IOException {
        pass(1);
        Files.move(in, away.resolve("in"));
        pass(1);
        assertThat(scan.problem()).hasValueSatisfying(text -> assertThat(text).endsWith("it is gone"));
        Files.move(away.resolve("in"), in);
        append("new");
        assertThat(pass(6)).containsExactly("new");
        assertThat(scan.problem()).isEmpty();
    }
}
