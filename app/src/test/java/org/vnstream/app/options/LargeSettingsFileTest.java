package org.vnstream.app.options;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LargeSettingsFileTest {
    @Test
    void aFileOverTheLimitIsRefusedAndNotCutShort(@TempDir Path folder) throws IOException {
        Path file = folder.resolve("ranges.csv");
        try (RandomAccessFile out = new RandomAccessFile(file.toFile(), "rw")) {
            out.setLength(64 * 1024 * 1024 + 1);
        }
        assertThatThrownBy(() -> SettingsFiles.text(file)).hasMessageContainingAll("ranges.csv", "64 MB");
    }
}
