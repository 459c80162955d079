package org.vnstream.processor.checks;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * The worst thing that a check sees.
 *
 * @param chance that a healthy class would show something as bad, among all that the check looks at
 * @param sentence what it is, with numbers
 * @param sector where in azimuth, if the check can tell
 */
record Finding(double chance, String sentence, @Nullable Sector sector) {
    /** A range of azimuth in degrees. It spans 0 when {@code high} is under {@code low}. */
    record Sector(double low, double high) {}

    /** Formats a sentence alike in every locale. */
    @SuppressWarnings("AnnotateFormatMethod")
    static String say(String format, Object... values) {
        return String.format(Locale.ROOT, format, values);
    }
}
