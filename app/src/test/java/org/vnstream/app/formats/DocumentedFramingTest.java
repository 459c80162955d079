package org.vnstream.app.formats;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.vnstream.app.rig.Cli;
import org.vnstream.schemas.RecordCodec;
import org.vnstream.schemas.RecordJson;

/** Producers in other languages copy bytes from the docs. */
class DocumentedFramingTest {
    private static final Path PAGE = Cli.ROOT.resolve("docs/topics.md");

    @Test
    void eachHeaderIsThatOfItsRecord() throws IOException {
        Matcher row = Pattern.compile("\\| `([A-Z]\\w+)`[^|]*\\| `c301 (\\w{16})` \\|")
                .matcher(Files.readString(PAGE));
        int rows = 0;
        for (; row.find(); rows++) {
            byte[] frozen = Files.readAllBytes(Path.of("src/test/formats/v1/records", row.group(1) + ".bin"));
            assertThat(row.group(2)).as(row.group(1)).isEqualTo(HexFormat.of().formatHex(frozen, 2, 10));
        }
        assertThat(rows).isEqualTo(10);
    }

    @Test
    void theEventWrittenByHandDecodes() throws IOException {
        String line = Files.readAllLines(PAGE).stream()
                .filter(text -> text.startsWith("c301 "))
                .findFirst()
                .orElseThrow();
        assertThat(RecordJson.toJson(RecordCodec.decode(HexFormat.of().parseHex(line.replace(" ", "")))))
                .hasToString("{\"run\":\"r\",\"number\":1,\"time\":\"1970-01-01T00:00:00.002Z\",\"phi\":[1.5]}");
    }
}
