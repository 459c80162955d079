package org.vnstream.schemas;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.vnstream.avro.EventCounts;
import org.vnstream.avro.FlowValue;
import org.vnstream.avro.RunEntry;
import org.vnstream.avro.RunSettings;
import org.vnstream.avro.RunState;

class RecordJsonTest {
    private static final ObjectMapper MAPPER = new ObjectMapper();

    @Test
    void nullsAreLeftOut() {
        assertThat(RecordJson.toJson(new EventCounts(null, 9L, 1L, null))).hasToString("{\"fitted\":9,\"rejected\":1}");
    }

    @Test
    void aRecordSurvivesItsText() throws IOException {
        RunSettings settings = Defaults.settings();
        settings.setNullFlow(List.of(new FlowValue(2, 0.08)));
        settings.setPtMin(0.2);
        RunEntry entry = new RunEntry("r", RunState.IDLE, settings, Instant.ofEpochMilli(1500));
        String text = RecordJson.toJson(entry).toString();
        assertThat(text).contains("\"started\":\"1970-01-01T00:00:01.500Z\"");
        assertThat(RecordJson.fromJson(MAPPER.readTree(text), RunEntry.class)).isEqualTo(entry);
    }

    @Test
    void aBadFieldIsNamed() {
        assertThatThrownBy(() -> RecordJson.fromJson(MAPPER.readTree("{\"nullFlow\":[{\"n\":2}]}"), RunSettings.class))
                .hasMessage("the field nullFlow[0].v is missing");
        assertThatThrownBy(() -> RecordJson.fromJson(MAPPER.readTree("{\"windowMs\":\"x\"}"), RunSettings.class))
                .hasMessage("windowMs is not a valid long");
    }
}
