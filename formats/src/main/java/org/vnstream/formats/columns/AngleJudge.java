package org.vnstream.formats.columns;

import org.jspecify.annotations.Nullable;

/** Notices angles that are not in the unit that they are taken in. */
final class AngleJudge {
    /** How many more angles are judged. Once these have passed, the unit is settled and odd angles are only wrapped. */
    private int left = 100;

    private final boolean degrees;

    /** {@code degrees} says that {@code --angle-unit degrees} was given. */
    AngleJudge(boolean degrees) {
        this.degrees = degrees;
    }

    /**
     * Degrees lie mostly beyond two turns in radians and are spread widely, and radians never pass 7 degrees.
     *
     * @param angles converted to radians
     * @return what is wrong, or null
     */
    @Nullable
    String judge(float[] angles) {
        if (left <= 0) {
            return null;
        }
        int finite = 0;
        int large = 0;
        double low = Double.POSITIVE_INFINITY;
        double high = Double.NEGATIVE_INFINITY;
        for (float angle : angles) {
            if (Float.isFinite(angle) && angle != 0) {
                double written = degrees ? Math.toDegrees(angle) : angle;
                finite++;
                large += Math.abs(written) > 4 * Math.PI && Math.abs(written) <= 720 ? 1 : 0;
                low = Math.min(low, written);
                high = Math.max(high, written);
            }
        }
        left -= finite;
        double largest = Math.max(-low, high);
        if (!degrees && large > 1 && 2 * large > finite && largest > 45 && high - low > 7) {
            return "the angles look like degrees, since they reach " + Math.round(largest)
                    + ". Give --angle-unit degrees, or --angle-unit radians if they are to be wrapped";
        }
        if (degrees && finite >= 12 && largest < 6.3) {
            return "the angles look like radians, though --angle-unit degrees was given. Name the"
                    + " column phi_rad or phi_deg, which holds whatever the option says";
        }
        return null;
    }
}
