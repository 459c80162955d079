package org.vnstream.sink.report;

import java.time.DateTimeException;
import java.time.OffsetDateTime;
import java.util.Optional;

/** Times as requests give them. */
public final class Times {
    public static final String FORMS = "ISO 8601 (2025-11-30T14:05:00Z) or milliseconds since 1970";

    private Times() {}

    /** Empty if the text has neither form. */
    public static Optional<Long> parseMs(String text) {
        try {
            return Optional.of(
                    text.matches("-?\\d{1,18}")
                            ? Long.parseLong(text)
                            : OffsetDateTime.parse(text).toInstant().toEpochMilli());
        } catch (DateTimeException | ArithmeticException e) {
            return Optional.empty();
        }
    }
}
