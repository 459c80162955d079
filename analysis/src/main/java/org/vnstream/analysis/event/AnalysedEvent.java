package org.vnstream.analysis.event;

import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.vnstream.analysis.columns.Columns;
import org.vnstream.analysis.columns.Rings;
import org.vnstream.analysis.correlators.Slots;
import org.vnstream.analysis.correlators.Subset;
import org.vnstream.analysis.correlators.Tracks;
import org.vnstream.analysis.detector.Detector;
import org.vnstream.analysis.regions.Binning;
import org.vnstream.analysis.regions.Region;
import org.vnstream.analysis.selection.Selected;
import org.vnstream.analysis.statistics.NarrowBins;
import org.vnstream.avro.Event;
import org.vnstream.avro.Fit;
import org.vnstream.estimator.Azimuth;
import org.vnstream.estimator.FittedHarmonic;
import org.vnstream.estimator.FlowFit;
import org.vnstream.estimator.Particles;

/** One event with its fit. It is valid until its analysis takes the next. */
public final class AnalysedEvent {
    /** Equal sectors of the circle, in which particles are counted. */
    public static final int SECTORS = 36;

    /** The slots of {@link #signs}. */
    public static final int SIGNS = 4;

    public final Event event;
    public final Columns columns;
    public final Selected selected;
    public final Tracks tracks;
    public final FlowFit flow;
    public final double rotation;

    /** The fitted harmonics after the rotation. The fit is made before it, where the acceptance applies. */
    public final List<FittedHarmonic> harmonics;

    /** What it counts for: 1 unless the run applies event weights. */
    public final double weight;

    /** The key of its cell in sums that are kept in {@link NarrowBins}. */
    public final int narrowBin;

    final Detector detector;
    private final int classIndex;
    private final boolean byTrigger;
    private int[] sectors = {};
    private int[] patches = {};
    private @Nullable Slots signs;
    private final String className;
    private final IdentityHashMap<Region, Subset> subsets = new IdentityHashMap<>(4);
    private final IdentityHashMap<Binning, Slots> slots = new IdentityHashMap<>(4);

    AnalysedEvent(EventAnalysis analysis, Apparatus apparatus, Event event, Columns columns, FlowFit flow) {
        this.event = event;
        this.columns = columns;
        this.flow = flow;
        selected = analysis.selected;
        tracks = apparatus.tracks;
        detector = apparatus.detector;
        rotation = apparatus.selection.rotation(event);
        harmonics = rotation == 0
                ? flow.harmonics()
                : flow.harmonics().stream().map(one -> one.rotated(rotation)).toList();
        weight = analysis.settings.getEventWeights() ? Objects.requireNonNullElse(event.getEventWeight(), 1.0) : 1;
        narrowBin = analysis.settings.getPooledCumulants()
                ? NarrowBins.POOLED
                : NarrowBins.keyOf(event.getCentrality(), flow.multiplicity());
        classIndex = analysis.classes.indexOf(event, flow.multiplicity());
        byTrigger = analysis.settings.getTriggerClasses() != null;
        className = analysis.classes.names().get(classIndex);
    }

    /** Its selected particles in each sector, after the rotation. Do not change them. */
    public int[] sectors() {
        sectors = sectors.length == 0 ? sectors(rotation) : sectors;
        return sectors;
    }

    int[] sectors(double turnedBy) {
        // A turned angle reaches 4π, and folding the counts is cheaper than wrapping each particle.
        Particles particles = selected.particles;
        int[] counts = new int[2 * SECTORS + 1];
        for (int i = 0; i < particles.size(); i++) {
            counts[(int) ((particles.phi(i) + turnedBy) * (SECTORS / Azimuth.TURN))]++;
        }
        for (int sector = 2 * SECTORS; sector >= SECTORS; sector--) {
            counts[sector - SECTORS] += counts[sector];
        }
        return Arrays.copyOf(counts, SECTORS);
    }

    /**
     * For each track of an event with η, {@link #SECTORS} times its {@linkplain Rings ring} plus its sector. Do not change them.
     *
     * @param turned whether the sector is that after the rotation
     */
    public int[] patches(boolean turned) {
        if (turned && rotation != 0) {
            return patches(rotation);
        }
        patches = patches.length == 0 ? patches(0) : patches;
        return patches;
    }

    private int[] patches(double turnedBy) {
        float[] eta = selected.of(columns.eta);
        int[] found = new int[eta.length];
        for (int i = 0; i < found.length; i++) {
            int sector = (int) ((selected.particles.phi(i) + turnedBy) * (SECTORS / Azimuth.TURN));
            found[i] = Rings.of(eta[i]) * SECTORS + sector % SECTORS;
        }
        return found;
    }

    /** Whether it has a column by whose sign the detector can be divided: η, charge or vertex z. */
    public boolean hasSigns() {
        return columns.eta.length > 0 || columns.charge.length > 0 || !Float.isNaN(columns.vertexZ);
    }

    /** For each track, 1 if its η is not negative, plus 2 if its charge is positive. */
    public Slots signs() {
        if (signs == null) {
            int[] parted = new int[tracks.size()];
            float[] eta = selected.of(columns.eta);
            for (int track = 0; track < eta.length; track++) {
                parted[track] = (Columns.sign(eta[track]) + 2) >> 1;
            }
            float[] charge = selected.of(columns.charge);
            for (int track = 0; track < charge.length; track++) {
                parted[track] += (Columns.sign(charge[track]) + 1) & 2;
            }
            signs = Slots.of(SIGNS, parted);
        }
        return signs;
    }

    /** Its tracks in a region. */
    public Subset in(Region region) {
        return subsets.computeIfAbsent(region, unused -> tracks.where(region.flags(columns, selected)));
    }

    /** The bin of each of its tracks. */
    public Slots slots(Binning binning) {
        return slots.computeIfAbsent(
                binning,
                unused -> Slots.of(
                        binning.edges().ranges(),
                        binning.edges().find(selected.of(binning.column().apply(columns)))));
    }

    /** A new record of the fit. It has the event's run and time, which are null if the event's are. */
    public Fit fit() {
        return fit(harmonics);
    }

    Fit fit(List<FittedHarmonic> shown) {
        Fit fit = FitRecords.of(flow, shown, this::twoParticle);
        fit.setRun(event.getRun());
        fit.setEvent(event.getNumber());
        if (event.getTime() != null) {
            fit.setTime(event.getTime());
        }
        fit.setClass$(classIndex == 0 ? null : className);
        return fit;
    }

    /** The event's index among the names of the classes: 0 if it is in no class but "all". */
    public int classIndex() {
        return classIndex;
    }

    /** Whether its class is that of its trigger. */
    public boolean hasTriggerClass() {
        return classIndex > 0 && byTrigger;
    }

    /** Without a dead sector, the fit has already made the sums. */
    private double twoParticle(int n) {
        return flow.qVectors().map(q -> q.correlator(n, -n)).orElseGet(() -> tracks.pairs(n) / tracks.pairs(0));
    }
}
