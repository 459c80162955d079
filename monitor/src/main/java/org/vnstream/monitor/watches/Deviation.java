package org.vnstream.monitor.watches;

import java.util.Locale;
import java.util.function.Supplier;
import org.apache.commons.math3.special.Erf;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.Area;

/**
 * How far a quantity lies from what it should be.
 *
 * @param quantity its name, such as "v2", where the check watches several. Otherwise empty
 * @param size the change, signed, in the unit of the tolerances
 * @param error the standard error of a change that would just be significant. It is 0 against a fixed share
 * @param sigmas the size in standard errors, without sign
 * @param chance that a healthy run shows as much, among all that the check looks at
 * @param area where, if the check can tell
 * @param sentence what has changed, where and by how much
 */
public record Deviation(
        String quantity,
        double size,
        double error,
        double sigmas,
        double chance,
        @Nullable Area area,
        Supplier<String> sentence) {
    /** About how many standard errors it takes to raise an alert. */
    public static final double SIGNIFICANT = 6;

    /** Beyond this the chance is 0 for every purpose. */
    private static final double CERTAIN = 30;

    /** One of {@code trials} quantities that are normal. */
    static Deviation normal(
            double size, double error, double sigmas, int trials, @Nullable Area area, Supplier<String> sentence) {
        double distance = Double.isNaN(sigmas) ? 0 : Math.abs(sigmas);
        // Under 2 errors the chance is nowhere near any limit, and the error function is slow.
        double chance = distance < 2 ? 1 : Math.min(1, trials * Erf.erfc(Math.min(CERTAIN, distance) / Math.sqrt(2)));
        return new Deviation("", size, Double.isFinite(error) ? error : 0, distance, chance, area, sentence);
    }

    /** Formats a sentence alike in every locale. */
    @SuppressWarnings("AnnotateFormatMethod")
    public static String say(String format, Object... values) {
        return String.format(Locale.ROOT, format, values);
    }

    Deviation of(String name) {
        return new Deviation(name, size, error, sigmas, chance, area, sentence);
    }

    /** The size, times the share of the circle and the range of η that it covers. */
    public double weight() {
        return Math.abs(size) * (area == null ? 1 : Areas.extent(area));
    }

    /** Whether it may be the same fault as one in an area. */
    public boolean touches(@Nullable Area other) {
        return area == null || other == null || Areas.touch(area, other);
    }

    /** Whether both may be of the same quantity and place. */
    public boolean isBeside(Deviation other) {
        return quantity.equals(other.quantity) && touches(other.area);
    }
}
