package org.vnstream.analysis.correlators;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.vnstream.schemas.Reasons;
import org.vnstream.schemas.VnstreamException;
import org.vnstream.schemas.expression.Expression;

/** A value {@code NAME=TEXT} of an option that defines correlators or results. */
public record Definition(String option, String name, String text) {
    private static final int MOST = 64;
    private static final int MOST_CHARACTERS = 1000;

    /** Throws a {@link VnstreamException} if there are too many, or one has no valid name. Null is none. */
    public static List<Definition> all(String option, @Nullable List<String> given) {
        List<String> values = Objects.requireNonNullElse(given, List.of());
        if (values.size() > MOST) {
            throw new VnstreamException(option + " can be given " + MOST + " times at most, not " + values.size());
        }
        return values.stream().map(value -> of(option, value)).toList();
    }

    private static Definition of(String option, String value) {
        String[] sides = value.split("=", 2);
        String name = sides[0].strip();
        if (sides.length < 2 || !name.matches("[A-Za-z][A-Za-z0-9_]{0,39}") || Expression.isReserved(name)) {
            throw new VnstreamException(option + " " + Reasons.quote(value)
                    + " must begin with a name and =. A name is a letter and up to 39 more letters, digits or _, and is"
                    + " none of pi, true, false, and, or, not");
        }
        Definition definition = new Definition(option, name, sides[1]);
        if (sides[1].length() > MOST_CHARACTERS) {
            throw definition.fault("it is longer than the limit of " + MOST_CHARACTERS + " characters");
        }
        return definition;
    }

    /** An error that names this definition. */
    public VnstreamException fault(String cause) {
        return new VnstreamException(option + " " + name + ": " + cause);
    }
}
