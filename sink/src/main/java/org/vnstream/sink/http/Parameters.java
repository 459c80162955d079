package org.vnstream.sink.http;

import io.javalin.http.BadRequestResponse;
import io.javalin.http.Context;
import java.time.DateTimeException;
import java.time.OffsetDateTime;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.vnstream.sink.history.History;

/** The query of a request. An unknown name or a bad value is a 400 that says what is allowed. */
final class Parameters {
    private final Context context;

    Parameters(Context context, String... allowed) {
        this.context = context;
        context.queryParamMap().forEach((name, values) -> {
            if (!name.isEmpty() && (!List.of(allowed).contains(name) || values.size() > 1)) {
                throw new BadRequestResponse("the parameter " + name + " is unknown or repeated; this route takes "
                        + String.join(", ", allowed));
            }
        });
    }

    @Nullable
    String text(String name) {
        return context.queryParam(name);
    }

    String className() {
        String name = text("class");
        return name == null ? History.ALL : name;
    }

    /** One of the choices, in any case, or null if the parameter is absent. */
    <T> @Nullable T choice(String name, List<T> choices) {
        String value = text(name);
        return value == null
                ? null
                : choices.stream()
                        .filter(choice -> choice.toString().equalsIgnoreCase(value))
                        .findFirst()
                        .orElseThrow(() -> new BadRequestResponse(name + " must be one of " + choices));
    }

    long count(String name, long otherwise) {
        String value = text(name);
        if (value != null && !value.matches("0*[1-9]\\d{0,17}")) {
            throw new BadRequestResponse(name + " must be a whole number above 0");
        }
        return value == null ? otherwise : Long.parseLong(value);
    }

    long timeMs(String name, long otherwise) {
        String value = text(name);
        if (value == null) {
            return otherwise;
        }
        try {
            // The plus of an offset that nobody encoded arrives as a blank.
            return value.matches("-?\\d{1,18}")
                    ? Long.parseLong(value)
                    : OffsetDateTime.parse(value.replace(' ', '+')).toInstant().toEpochMilli();
        } catch (DateTimeException | ArithmeticException e) {
            throw new BadRequestResponse(name + " must be ISO 8601 (2025-11-30T14:05:00Z) or milliseconds since 1970");
        }
    }
}
