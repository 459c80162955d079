package org.vnstream.benchmarks.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("long")
class WorkerTest {
    /** The compiler checks the benchmarks against today's classes alone, so it overlooks what a renaming breaks. */
    @Test
    void theBenchmarksStillRunOnTheJarsOfTheRelease(@TempDir Path folder) {
        try (Worker worker = Worker.ofRelease("real", folder)) {
            assertThat(worker.ask("analysis", 0)).isPositive();
            assertThat(worker.ask("pipeline", 2000)).isPositive();
        }
    }
}
