package org.vnstream.app.options;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SettingsFilesTest {
    @ParameterizedTest
    @CsvSource({"UTF-8, false", "UTF-8, true", "UTF-16LE, true", "UTF-16BE, true", "ISO-8859-1, false"})
    void propertiesReadAlikeHoweverAnEditorSavedThem(String encoding, boolean marked, @TempDir Path folder)
            throws IOException {
        String text = (marked ? "\uFEFF" : "") + "client.id = zürich  \r\n# a comment\r\n";
        Path file = Files.writeString(folder.resolve("kafka.properties"), text, Charset.forName(encoding));
        assertThat(SettingsFiles.properties(file)).isEqualTo(Map.of("client.id", "zürich"));
    }

    @Test
    void aMissingFileIsNamed(@TempDir Path folder) {
        assertThatThrownBy(() -> SettingsFiles.text(folder.resolve("token")))
                .hasMessageEndingWith("token: no such file");
    }
}
