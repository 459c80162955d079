package org.vnstream.formats.columns;

/** The values that people write where they have none, such as -999. */
final class Markers {
    private Markers() {}

    /** Whether it is all nines, a round power of ten, or as large as a number gets, and at least {@code least} in size. */
    static boolean is(double value, double least) {
        double size = Math.abs(value);
        if (!(size >= least) || Double.isInfinite(size)) {
            return false;
        }
        if (size >= 1e9) {
            return true;
        }
        double power = Math.pow(10, Math.rint(Math.log10(size)));
        for (double below = 1; below > 1e-4; below /= 10) {
            if ((float) size == (float) (power - below)) {
                return true;
            }
        }
        return size == power && size > 10;
    }

    static String text(double value) {
        return value == (int) value ? Integer.toString((int) value) : Float.toString((float) value);
    }
}
