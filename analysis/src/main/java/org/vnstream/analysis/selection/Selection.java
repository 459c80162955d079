package org.vnstream.analysis.selection;

import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import org.vnstream.analysis.columns.Columns;
import org.vnstream.avro.Event;
import org.vnstream.avro.RunSettings;
import org.vnstream.estimator.Acceptance;
import org.vnstream.estimator.Azimuth;
import org.vnstream.schemas.VnstreamException;

/** Which particles of an event are used, and the angle by which the event is turned. */
public final class Selection {
    private final boolean charged;
    private final float ptMin;
    private final float ptMax;
    private final float etaMin;
    private final float etaMax;
    private final Acceptance acceptance;
    private final @Nullable Long rotationSeed;
    private final @Nullable String ptOption;
    private final @Nullable String etaOption;

    public Selection(RunSettings settings, Acceptance acceptance) {
        this.acceptance = acceptance;
        charged = settings.getCharged();
        ptMin = limit("--pt-min", settings.getPtMin(), 0);
        ptMax = limit("--pt-max", settings.getPtMax(), Float.POSITIVE_INFINITY);
        etaMin = limit("--eta-min", settings.getEtaMin(), Float.NEGATIVE_INFINITY);
        etaMax = limit("--eta-max", settings.getEtaMax(), Float.POSITIVE_INFINITY);
        if (ptMin < 0) {
            throw new VnstreamException("--pt-min cannot be negative: " + ptMin);
        }
        if (ptMin >= ptMax) {
            throw new VnstreamException("--pt-max (" + ptMax + ") must be above --pt-min (" + ptMin + ")");
        }
        if (etaMin >= etaMax) {
            throw new VnstreamException("--eta-max (" + etaMax + ") must be above --eta-min (" + etaMin + ")");
        }
        rotationSeed = settings.getRotationSeed();
        ptOption = option(settings.getPtMin(), "--pt-min", settings.getPtMax(), "--pt-max");
        etaOption = option(settings.getEtaMin(), "--eta-min", settings.getEtaMax(), "--eta-max");
    }

    /** In single precision, like the columns. */
    private static float limit(String option, @Nullable Double value, float otherwise) {
        if (value != null && !Float.isFinite(value.floatValue())) {
            throw new VnstreamException(option + " must be a finite number, not " + value);
        }
        return value == null ? otherwise : value.floatValue();
    }

    private static @Nullable String option(@Nullable Double min, String minName, @Nullable Double max, String maxName) {
        if (min != null) {
            return minName;
        }
        return max != null ? maxName : null;
    }

    public void requireColumns(Event event) {
        require(charged ? "--charged" : null, "charge", event.getCharge(), event);
        require(ptOption, "pt", event.getPt(), event);
        require(etaOption, "eta", event.getEta(), event);
    }

    /** If there is an option, the column must be there. An event without particles needs none. */
    public static void require(@Nullable String option, String name, @Nullable List<Float> column, Event event) {
        if (option != null && column == null && !event.getPhi().isEmpty()) {
            throw new VnstreamException(
                    option + " needs each particle's " + name + ", which event " + event.getNumber() + " lacks");
        }
    }

    /** Refills {@code into}, and returns how many particles each {@link Cut} dropped. */
    public int[] select(Columns columns, Selected into) {
        int[] dropped = new int[Cut.COUNT];
        if (keepsAll(columns)) {
            into.takeWhole(columns);
            return dropped;
        }
        into.clear();
        for (int row = 0; row < columns.phi.length; row++) {
            Cut cut = firstCut(columns, row);
            if (cut == null) {
                into.add(columns, row);
            } else {
                dropped[cut.index()]++;
            }
        }
        return dropped;
    }

    /** The usual event, which needs no look at each cut for each particle. */
    private boolean keepsAll(Columns columns) {
        if (charged
                || ptOption != null
                || etaOption != null
                || acceptance.hasDeadSector()
                || columns.weight.length > 0) {
            return false;
        }
        for (float pt : columns.pt) {
            if (pt == 0) {
                return false;
            }
        }
        return true;
    }

    private @Nullable Cut firstCut(Columns columns, int row) {
        boolean hasPt = columns.pt.length > 0;
        if (hasPt && columns.pt[row] == 0) {
            return Cut.ZERO_PT;
        }
        if (charged && columns.charge[row] == 0) {
            return Cut.CHARGED;
        }
        if (hasPt && (columns.pt[row] < ptMin || columns.pt[row] >= ptMax)) {
            return columns.pt[row] < ptMin ? Cut.PT_MIN : Cut.PT_MAX;
        }
        if (columns.eta.length > 0 && (columns.eta[row] < etaMin || columns.eta[row] >= etaMax)) {
            return columns.eta[row] < etaMin ? Cut.ETA_MIN : Cut.ETA_MAX;
        }
        if (columns.weight.length > 0 && columns.weight[row] == 0) {
            return Cut.ZERO_WEIGHT;
        }
        return acceptance.hasDeadSector() && acceptance.efficiency(columns.phi[row]) == 0 ? Cut.DEAD_SECTOR : null;
    }

    /** The angle in [0, 2π) by which an event is turned: a function of the seed and its number, or 0. */
    public double rotation(Event event) {
        if (rotationSeed == null) {
            return 0;
        }
        long scrambled = new SplittableRandom(rotationSeed).nextLong();
        return new SplittableRandom(scrambled + event.getNumber()).nextDouble(Azimuth.TURN);
    }
}
