package org.vnstream.formats.columns;

import java.util.HashMap;
import java.util.Map;

/** The units that a column may name, and what each is in radians, GeV, cm or ms. */
public enum Unit {
    NONE("", 1),
    RADIAN("rad radian radians", 1),
    DEGREE("deg degree degrees", Math.PI / 180),
    GEV("gev gevc gevc2", 1),
    MEV("mev mevc mevc2", 1e-3),
    CM("cm", 1),
    MM("mm", 0.1),
    FM("fm fmc", 1),
    SECOND("s sec seconds", 1e3),
    MILLISECOND("ms millis milliseconds", 1),
    MICROSECOND("us µs μs micros microseconds", 1e-3),
    NANOSECOND("ns nanos nanoseconds", 1e-6);

    private static final Map<String, Unit> SPELLED = spelled();

    private final String spellings;
    private final double factor;

    Unit(String spellings, double factor) {
        this.spellings = spellings;
        this.factor = factor;
    }

    private static Map<String, Unit> spelled() {
        Map<String, Unit> spelled = new HashMap<>();
        for (Unit unit : values()) {
            for (String spelling : unit.spellings.split(" ", -1)) {
                spelled.put(spelling, unit);
                spelled.put("in" + spelling, unit);
            }
        }
        return Map.copyOf(spelled);
    }

    /** The unit that a text spells, with or without brackets, or {@link #NONE}. */
    public static Unit of(String text) {
        return SPELLED.getOrDefault(Guess.letters(text.replace("°", "deg")), NONE);
    }

    /** The unit of a time since 1970, by its size. Each has the years from 1989 to 2100 to itself. */
    public static Unit ofTime(double value) {
        return value >= 6e8 && value < 4.2e9
                ? SECOND
                : value < 1e14 ? MILLISECOND : value < 1e17 ? MICROSECOND : NANOSECOND;
    }

    /** What a value is multiplied by. */
    public double factor() {
        return factor;
    }

    /** Whether a column can be in this unit. */
    public boolean suits(Column column) {
        return switch (column) {
            case PHI, REACTION_PLANE, PHI_LOW, PHI_HIGH -> this == RADIAN || this == DEGREE;
            case PX, PY, PZ, PT, MASS, ENERGY, PT_LOW, PT_HIGH -> this == GEV || this == MEV;
            case VERTEX_Z, VERTEX_Z_LOW, VERTEX_Z_HIGH -> this == CM || this == MM;
            case IMPACT_PARAMETER -> this == FM;
            case TIME -> compareTo(FM) >= 0;
            default -> false;
        };
    }
}
