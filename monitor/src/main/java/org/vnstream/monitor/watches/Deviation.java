package org.vnstream.monitor.watches;

import java.util.Locale;
import java.util.function.Supplier;
import org.apache.commons.math3.special.Erf;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.Area;

/**
 * How far a quantity lies from what it should be.
 *
 * @param size the change, signed, in the unit of the tolerances
 * @param sigmas the same in standard errors, without sign
 * @param chance that a healthy run shows as much, among all that the check looks at
 * @param area where, if the check can tell
 * @param isPooled whether it is seen over several windows
 * @param sentence what has changed, where and by how much
 */
public record Deviation(
        double size, double sigmas, double chance, @Nullable Area area, boolean isPooled, Supplier<String> sentence) {
    /** Beyond this the chance is 0 for every purpose. */
    private static final double CERTAIN = 30;

    /** One of {@code trials} quantities that are normal. */
    static Deviation normal(double size, double sigmas, int trials, @Nullable Area area, Supplier<String> sentence) {
        double distance = Double.isNaN(sigmas) ? 0 : Math.abs(sigmas);
        // Under 2 errors the chance is nowhere near any limit, and the error function is slow.
        double chance = distance < 2 ? 1 : Math.min(1, trials * Erf.erfc(Math.min(CERTAIN, distance) / Math.sqrt(2)));
        return new Deviation(size, distance, chance, area, false, sentence);
    }

    /** Formats a sentence alike in every locale. */
    @SuppressWarnings("AnnotateFormatMethod")
    public static String say(String format, Object... values) {
        return String.format(Locale.ROOT, format, values);
    }

    Deviation pooled() {
        return new Deviation(size, sigmas, chance, area, true, sentence);
    }

    /** The size, times the share of the circle and the range of η that it covers. */
    public double weight() {
        return Math.abs(size) * (area == null ? 1 : Areas.extent(area));
    }

    /** Whether it may be the same fault as one in an area. */
    public boolean touches(@Nullable Area other) {
        return area == null || other == null || Areas.touch(area, other);
    }
}
