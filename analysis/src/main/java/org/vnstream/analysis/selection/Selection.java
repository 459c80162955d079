package org.vnstream.analysis.selection;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import org.vnstream.analysis.columns.Columns;
import org.vnstream.analysis.columns.Interval;
import org.vnstream.analysis.columns.RequiredColumns;
import org.vnstream.analysis.columns.RequiredColumns.Column;
import org.vnstream.analysis.detector.Detector;
import org.vnstream.analysis.detector.Efficiency;
import org.vnstream.avro.Event;
import org.vnstream.avro.RunSettings;
import org.vnstream.estimator.Azimuth;
import org.vnstream.schemas.VnstreamException;

/** Which particles of an event are used, and the angle by which the event is turned. */
public final class Selection {
    private final boolean charged;
    private final float ptMin;
    private final float ptMax;
    private final float etaMin;
    private final float etaMax;
    private final Detector detector;
    private final @Nullable Efficiency efficiency;
    private final @Nullable Long rotationSeed;
    private final boolean cuts;

    /** It notes the columns that it needs in {@code required}. */
    public Selection(RunSettings settings, Detector detector, RequiredColumns required) {
        this.detector = detector;
        efficiency = settings.getEfficiency() == null ? null : new Efficiency(settings.getEfficiency());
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
        required.add(charged, "--charged", Column.CHARGE);
        required.add(settings.getPtMin() != null, "--pt-min", Column.PT);
        required.add(settings.getPtMax() != null, "--pt-max", Column.PT);
        required.add(settings.getEtaMin() != null, "--eta-min", Column.ETA);
        required.add(settings.getEtaMax() != null, "--eta-max", Column.ETA);
        detector.require("--acceptance", required);
        if (efficiency != null) {
            efficiency.require(required);
        }
        cuts = charged
                || efficiency != null
                || detector.drops()
                || !pt().equals(new Interval(0, Float.POSITIVE_INFINITY))
                || !eta().equals(Interval.ALL);
    }

    public Interval pt() {
        return new Interval(ptMin, ptMax);
    }

    public Interval eta() {
        return new Interval(etaMin, etaMax);
    }

    /** Whether the particles of an event all count alike. */
    public boolean isUnweighted(Columns columns) {
        return columns.weight.length == 0 && efficiency == null && detector.isPerfect();
    }

    /** In single precision, like the columns. */
    private static float limit(String option, @Nullable Double value, float otherwise) {
        if (value != null && !Float.isFinite(value.floatValue())) {
            throw new VnstreamException(option + " must be a finite number, not " + value);
        }
        return value == null ? otherwise : value.floatValue();
    }

    /** Refills {@code into}. */
    public void select(Columns columns, Selected into) {
        Arrays.fill(into.dropped, 0);
        if (keepsAll(columns)) {
            into.takeWhole(columns);
            return;
        }
        into.clear();
        int[] cells = detector.cellsOf(columns);
        double[] seen = efficiency == null ? null : efficiency.of(columns);
        for (int row = 0; row < columns.phi.length; row++) {
            Cut cut = firstCut(columns, row);
            cut = cut == null ? admit(columns, row, cells[row], seen == null ? 1 : seen[row], into) : cut;
            if (cut != null) {
                into.dropped[cut.index()]++;
            }
        }
        if (detector.hasDeadSector()) {
            into.removeDead(detector.cells());
        }
    }

    /** The usual event, which needs no look at each cut for each particle. */
    private boolean keepsAll(Columns columns) {
        if (cuts || columns.weight.length > 0) {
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
        return columns.weight.length > 0 && columns.weight[row] == 0 ? Cut.ZERO_WEIGHT : null;
    }

    /** Adds a particle with its cell and weight, unless the detector cannot have seen it. Dead sectors are left for later. */
    private @Nullable Cut admit(Columns columns, int row, int cell, double seen, Selected into) {
        if (cell == Detector.NO_CELL) {
            return Cut.NO_CELL;
        }
        if (detector.isWhollyDead(cell)) {
            return Cut.DEAD_SECTOR;
        }

        if (seen == 0) {
            return detector.efficiency(cell, columns.phi[row]) == 0 ? Cut.DEAD_SECTOR : Cut.NO_EFFICIENCY;
        }
        into.add(columns, row, (columns.weight.length == 0 ? 1 : columns.weight[row]) / seen, cell);
        return null;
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
