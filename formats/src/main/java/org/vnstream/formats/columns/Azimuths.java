package org.vnstream.formats.columns;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The azimuths that a file has on offer, each as the options that would choose it. */
record Azimuths(List<Field> fields) {
    private static final int RIVALS_LISTED = 3;

    /** An object that describes the event, though it may be kept in a list of one. */
    private static final Pattern OF_EVENT = Pattern.compile("[fm]?(mc)?(event|evt|collision)s?(header|info)?|header");

    /** Whether a phi is likelier to be the event's plane. */
    static boolean isOfEvent(Field field) {
        return OF_EVENT.matcher(field.owner()).matches();
    }

    /** What to give where none is taken by its name. */
    String suggestion() {
        if (Stream.of("fAlpha", "fSnp")
                .allMatch(name -> fields.stream().anyMatch(field -> field.name().equals(name)))) {
            return "--column 'phi=fAlpha + asin(fSnp)', if these are ALICE's tracks";
        }
        return otherThan(null)
                .map(options -> options + ", for example")
                .orElse("--column phi=EXPRESSION, or --column px=EXPRESSION --column py=EXPRESSION");
    }

    /** The options that choose the first azimuth on offer other than this one. */
    Optional<String> otherThan(@Nullable Field chosen) {
        return fields.stream()
                .filter(field -> !field.equals(chosen))
                .flatMap(field -> options(field).stream())
                .findFirst();
    }

    /**
     * The options that choose the azimuths of other kinds of particle, where the name of the guessed one does not
     * settle which kind is meant.
     */
    List<String> rivals(Field chosen) {
        String kind = Objects.requireNonNull(chosen.guess()).prefix();
        Map<String, String> byKind = new LinkedHashMap<>();
        for (Field field : fields) {
            Guess guess = field.guess();
            int deeper = field.dimensions().size() - chosen.dimensions().size();
            if (guess == null || deeper < 0 || isOfEvent(field)) {
                continue;
            }
            boolean isMember = !field.owner().isEmpty();
            boolean sameParticles =
                    guess.prefix().equals(kind) || (isMember && field.owner().equals(chosen.owner()));
            boolean plausible = guess.isLikely() || !kind.isEmpty() || isMember;
            if (deeper > 0 || (plausible && !sameParticles)) {
                options(field).ifPresent(options -> byKind.putIfAbsent(guess.prefix(), options));
            }
        }
        return byKind.values().stream().limit(RIVALS_LISTED).toList();
    }

    /** The options that choose a field, if it may be a phi, or a px with a py beside it. */
    private Optional<String> options(Field field) {
        Guess guess = field.guess();
        if (guess == null || !field.mayBeAzimuth() || field.dimensions().size() > 1) {
            return Optional.empty();
        }
        if (guess.column() == Column.PHI) {
            return Optional.of("--column phi=" + field.written());
        }
        return fields.stream()
                .filter(other -> new Guess(Column.PY, guess.doubt(), guess.prefix()).equals(other.guess()))
                .findFirst()
                .map(other -> "--column px=" + field.written() + " --column py=" + other.written());
    }
}
