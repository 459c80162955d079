package org.vnstream.analysis.event;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.vnstream.analysis.columns.Columns;
import org.vnstream.analysis.correlators.Complex;
import org.vnstream.analysis.correlators.Subset;
import org.vnstream.analysis.correlators.Tracks;
import org.vnstream.analysis.detector.Detector;
import org.vnstream.analysis.regions.Region;
import org.vnstream.analysis.statistics.NarrowBins;
import org.vnstream.analysis.tiles.Patches;
import org.vnstream.analysis.tiles.Selected;
import org.vnstream.avro.Event;
import org.vnstream.avro.Fit;
import org.vnstream.estimator.FittedHarmonic;
import org.vnstream.estimator.FlowFit;

/** One event with its fit. It is valid until its analysis takes the next. */
public final class AnalysedEvent {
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

    /** The key of its bin among the {@link NarrowBins}. */
    public final int narrowBin;

    final Detector detector;
    private final int classIndex;
    private final boolean byTrigger;
    private final String className;
    private @Nullable Patches patches;
    private @Nullable Patches turnedPatches;

    AnalysedEvent(EventAnalysis analysis, AcceptancePeriod period, Event event, Columns columns, FlowFit flow) {
        this.event = event;
        this.columns = columns;
        this.flow = flow;
        selected = analysis.selected;
        tracks = period.tracks;
        detector = period.detector;
        rotation = period.selection.rotation(event);
        harmonics = rotation == 0
                ? flow.harmonics()
                : flow.harmonics().stream().map(one -> one.rotated(rotation)).toList();
        weight = analysis.settings.getEventWeights() ? Objects.requireNonNullElse(event.getEventWeight(), 1.0) : 1;
        narrowBin = analysis.settings.getPooledCumulants()
                ? NarrowBins.POOLED
                : NarrowBins.keyOf(event.getCentrality(), flow.multiplicity());
        classIndex = analysis.classes.indexOf(event, selected);
        byTrigger = analysis.settings.getTriggerClasses() != null;
        className = analysis.classes.names().get(classIndex);
    }

    /** What the rotation multiplies a sum of order n by. */
    public Complex turn(int n) {
        return new Complex(Math.cos(n * rotation), Math.sin(n * rotation));
    }

    /** Where its selected particles were seen, before the rotation. */
    public Patches patches() {
        patches = patches == null ? new Patches(columns, selected, 0) : patches;
        return patches;
    }

    /** The same after the rotation. */
    public Patches turnedPatches() {
        if (turnedPatches == null) {
            turnedPatches = rotation == 0 ? patches() : new Patches(columns, selected, rotation);
        }
        return turnedPatches;
    }

    /** Its tracks in a region. */
    public Subset in(Region region) {
        return tracks.in(region);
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

    /**
     * The mean of cos n(φ₁ − φ₂) over pairs. Without a dead sector the fit's Q-vectors give it, which spares summing
     * the tracks again.
     */
    private double twoParticle(int n) {
        return flow.qVectors().map(q -> q.correlator(n, -n)).orElseGet(() -> tracks.pairs(n) / tracks.pairs(0));
    }
}
