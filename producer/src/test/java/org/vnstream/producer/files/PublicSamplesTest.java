package org.vnstream.producer.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.vnstream.avro.Event;

/** Real generators' output, which is kept outside the project for its licences. */
class PublicSamplesTest extends FileTest {
    @Test
    void multiplicitiesAndChargedCountsMatchAnIndependentReader() throws IOException {
        Path samples = Path.of(System.getProperty("vnstream.root"), "..", "shared", "samples");
        assumeTrue(Files.isDirectory(samples), "the public samples are not here");
        JsonNode expected =
                new ObjectMapper().readTree(samples.resolve("expected.json").toFile());
        assertThat(expected).isNotEmpty();
        for (Map.Entry<String, JsonNode> file : expected.properties()) {
            List<Event> events =
                    whole(attempt(List.of(samples.resolve(file.getKey()).toString())));
            assertThat(events).as(file.getKey()).hasSize(file.getValue().size());
            for (int n = 0; n < events.size(); n++) {
                Event event = events.get(n);
                JsonNode counts = file.getValue().get(n);
                int[] moving = IntStream.range(0, event.getPt().size())
                        .filter(i -> event.getPt().get(i) > 0)
                        .toArray();
                long charged = event.getCharge() == null
                        ? -1
                        : IntStream.of(moving)
                                .filter(i -> event.getCharge().get(i) != 0)
                                .count();
                assertThat(moving)
                        .as(file.getKey())
                        .hasSize(counts.get("multiplicity").asInt());
                assertThat(charged)
                        .as(file.getKey())
                        .isEqualTo(counts.path("charged").asLong(-1));
            }
        }
    }
}
