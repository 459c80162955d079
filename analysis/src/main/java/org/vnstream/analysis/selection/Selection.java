package org.vnstream.analysis.selection;

import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import org.vnstream.analysis.columns.Columns;
import org.vnstream.analysis.columns.Divisions;
import org.vnstream.analysis.columns.Divisions.Quantity;
import org.vnstream.analysis.columns.Interval;
import org.vnstream.analysis.columns.RequiredColumns;
import org.vnstream.analysis.columns.RequiredColumns.Column;
import org.vnstream.analysis.detector.Detector;
import org.vnstream.analysis.detector.Efficiency;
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
    private final Detector detector;
    private final @Nullable Efficiency efficiency;
    private final @Nullable Long rotationSeed;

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
    }

    public Detector detector() {
        return detector;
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

    /** The acceptance of each cell of the detector. */
    public List<Acceptance> cells() {
        return detector.cells();
    }

    /** Adds every edge on whose two sides {@link #place} may differ, but for that of the charge at 0. */
    public void divide(Divisions divisions) {
        divisions.add(Quantity.PT, Float.MIN_VALUE, ptMin, ptMax);
        divisions.add(Quantity.ETA, eta());
        detector.divide(divisions);
        if (efficiency != null) {
            efficiency.divide(divisions);
        }
    }

    /** For a track of an event that has the columns which are required. */
    public Placement place(Columns columns, int row) {
        float pt = Columns.at(columns.pt, row);
        float eta = Columns.at(columns.eta, row);
        float charge = Columns.at(columns.charge, row);
        Cut cut = firstCut(pt, eta, charge);
        int cell = cut == null
                ? detector.cellOf(eta, pt, columns.vertexZ, columns.centrality, charge, columns.run)
                : Detector.NO_CELL;
        if (cell == Detector.NO_CELL) {
            return new Placement(cut == null ? Cut.NO_CELL : cut, 0, Acceptance.uniform(), 0);
        }
        double seen = efficiency == null ? 1 : efficiency.of(pt, eta, columns.centrality);
        Cut unseen = detector.isWhollyDead(cell) ? Cut.DEAD_SECTOR : seen == 0 ? Cut.NO_EFFICIENCY : null;
        return new Placement(unseen, cell, cells().get(cell), seen);
    }

    /** A value that the event lacks is NaN, and passes. */
    private @Nullable Cut firstCut(float pt, float eta, float charge) {
        if (pt == 0) {
            return Cut.ZERO_PT;
        }
        if (charged && charge == 0) {
            return Cut.CHARGED;
        }
        if (pt < ptMin || pt >= ptMax) {
            return pt < ptMin ? Cut.PT_MIN : Cut.PT_MAX;
        }
        return eta < etaMin ? Cut.ETA_MIN : eta >= etaMax ? Cut.ETA_MAX : null;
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
