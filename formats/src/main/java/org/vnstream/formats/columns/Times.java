package org.vnstream.formats.columns;

import java.time.Instant;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.vnstream.formats.files.text.Notes;

/** Makes collision times of a column's numbers. Where the column names no unit, the size of its first value tells. */
final class Times {
    private final Notes notes;
    private final boolean besidePositions;
    private Unit unit;

    Times(Unit unit, ColumnMapping mapping, Notes notes) {
        this.unit = unit;
        this.notes = notes;
        besidePositions = !mapping.isGiven(Column.TIME)
                && Stream.of("x", "y", "z")
                        .allMatch(axis -> mapping.fields().stream()
                                .anyMatch(field -> field.fit(axis) >= 0 || field.fit("r" + axis) >= 0));
    }

    /** Null if the number is no collision time. */
    @Nullable
    Instant of(double value) {
        if (Double.isNaN(value)) {
            return null;
        }
        if (unit == Unit.NONE) {
            unit = besidePositions && Math.abs(value) < 1e8 ? Unit.FM : Unit.ofTime(value);
            if (unit != Unit.FM && (unit != Unit.MILLISECOND || value < 1e11)) {
                notes.say("time is taken in " + unit.name().toLowerCase(Locale.ROOT) + "s since 1970. A name such as"
                        + " time_s, time_ms, time_us or time_ns gives it another unit");
            }
        }
        if (unit == Unit.FM) {
            notes.say("time is a particle's time in fm/c and no collision time, so it is not read");
            return null;
        }
        // The conversion can land just below the millisecond that was written.
        double millis = Math.floor(value * unit.factor() + (unit == Unit.MILLISECOND ? 0 : 5e-4));
        if (!(Math.abs(millis) < 1e15)) {
            throw new ArithmeticException("time is " + value + ", which is out of range");
        }
        return Instant.ofEpochMilli((long) millis);
    }
}
