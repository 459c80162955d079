package org.vnstream.analysis.regions;

import org.jspecify.annotations.Nullable;
import org.vnstream.analysis.columns.RequiredColumns;
import org.vnstream.analysis.columns.RequiredColumns.Column;
import org.vnstream.analysis.selection.Selection;
import org.vnstream.avro.RunSettings;
import org.vnstream.schemas.VnstreamException;

/** The two sides of a gap around η = 0. */
public record Sides(Region backward, Region forward) {
    /** The bits of the sides follow those of the named regions. */
    private static final long BACKWARD = 1L << Regions.MAX_REGIONS;

    /** Null if the settings need none. Bins without a gap split the event at 0, unless they are for something else. */
    static @Nullable Sides of(RunSettings settings, Selection selection, RequiredColumns required) {
        Double gap = settings.getEtaGap();
        boolean hasBins =
                !settings.getPtBins().isEmpty() || !settings.getEtaBins().isEmpty();
        boolean otherUse = binsHaveOtherUse(settings);
        if (gap == null && !(hasBins && (settings.getFactorisation() || !otherUse))) {
            return null;
        }
        if (gap != null && !(gap >= 0 && Float.isFinite(gap.floatValue()))) {
            throw new VnstreamException("--eta-gap must be a finite width of 0 or more, not " + gap);
        }
        float half = gap == null ? 0 : (float) (gap / 2);
        String binOption = settings.getPtBins().isEmpty() ? "--eta-bins" : "--pt-bins";
        String option = gap != null ? "--eta-gap" : binOption;
        if (selection.eta().low() >= -half || selection.eta().high() <= half) {
            throw new VnstreamException(option + " needs particles on both sides of eta = 0, beyond the gap,"
                    + " and --eta-min or --eta-max leaves none on one side");
        }
        required.add(true, option, Column.ETA);
        return new Sides(
                Region.inEta("backward", BACKWARD, Float.NEGATIVE_INFINITY, -half),
                Region.inEta("forward", 2 * BACKWARD, half, Float.POSITIVE_INFINITY));
    }

    static boolean binsHaveOtherUse(RunSettings settings) {
        return settings.getMeasures() != null
                || settings.getPlane() != null
                || (settings.getCorrelators() != null
                        && settings.getCorrelators().stream().anyMatch(text -> text.contains("@")));
    }
}
