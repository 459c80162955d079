package org.vnstream.formats.files.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Locale;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DecimalsTest {
    @Test
    void agreesWithTheJdkOnEveryLayout() {
        Random random = new Random(4);
        for (int trial = 0; trial < 20_000; trial++) {
            double value = random.nextGaussian() * Math.pow(10, random.nextInt(80) - 50);
            String text = String.format(Locale.ROOT, "%." + random.nextInt(25) + (trial % 2 == 0 ? "e" : "f"), value);
            byte[] bytes = text.getBytes(UTF_8);
            double expected = Double.parseDouble(text);
            assertThat(Decimals.exact(bytes, 0, bytes.length)).as(text).isEqualTo(expected);
            assertThat(Decimals.parse(bytes, 0, bytes.length))
                    .as(text)
                    .isCloseTo(expected, within(1e-12 * Math.abs(expected)));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "-", ".", "1e", "0.13D", "1e+", "1.2.3", "1-2", "2024-001", "0x10", "1f", "e5", "1 2"})
    void refusesWhatIsNoNumber(String text) {
        byte[] bytes = text.getBytes(UTF_8);
        assertThatThrownBy(() -> Decimals.parse(bytes, 0, bytes.length)).isInstanceOf(NumberFormatException.class);
        assertThatThrownBy(() -> Decimals.exact(bytes, 0, bytes.length)).isInstanceOf(NumberFormatException.class);
    }
}
