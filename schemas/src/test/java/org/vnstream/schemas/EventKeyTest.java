package org.vnstream.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EventKeyTest {
    @Test
    void theLastSlashDivides() {
        assertThat(EventKey.parse(EventKey.of("Pb/Pb √s", 12).bytes())).contains(new EventKey("Pb/Pb √s", "12"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "no-slash", "/3", " /3", "a\nb/3"})
    void aKeyWithoutARunIsUnusable(String key) {
        assertThat(EventKey.parse(key.getBytes(UTF_8))).isEmpty();
    }

    @Test
    void bytesThatAreNotTextAreUnusable() {
        assertThat(EventKey.parse(new byte[] {(byte) 0xff, '/', '1'})).isEmpty();
        assertThat(EventKey.parse(null)).isEmpty();
    }
}
