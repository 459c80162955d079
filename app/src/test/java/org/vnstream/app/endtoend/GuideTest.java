package org.vnstream.app.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.vnstream.app.rig.DocExample;

class GuideTest {
    @Test
    void theGuidesCommandsPrintWhatItShows(@TempDir Path folder) throws IOException {
        try (DocExample guide = new DocExample(folder, Map.of("--speed 2x", "--speed max"))) {
            guide.runWithOutput("guide.md");
        }
        assertThat(folder.resolve("report/index.html")).isNotEmptyFile();
        assertThat(Files.readAllLines(folder.resolve("r1/windows.csv")))
                .hasSize(21)
                .last()
                .asString()
                .contains(",BAD,");
    }
}
