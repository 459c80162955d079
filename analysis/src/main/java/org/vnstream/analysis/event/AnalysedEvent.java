package org.vnstream.analysis.event;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.vnstream.analysis.columns.Columns;
import org.vnstream.analysis.regions.Subevents;
import org.vnstream.analysis.selection.EventClasses;
import org.vnstream.avro.Event;
import org.vnstream.avro.Fit;
import org.vnstream.estimator.FittedHarmonic;
import org.vnstream.estimator.FlowFit;
import org.vnstream.estimator.Particles;

/** One event with its fit. It is valid until its {@link RunAnalysis} analyses the next. */
public final class AnalysedEvent {
    public final Event event;
    public final Columns columns;
    public final Particles particles;
    public final int[] dropped;
    public final FlowFit flow;
    public final Subevents.@Nullable Sides sides;
    public final double rotation;

    /** The fitted harmonics after the rotation. The fit is made before it, where the acceptance applies. */
    public final List<FittedHarmonic> harmonics;

    private final int classIndex;
    private final String className;

    public AnalysedEvent(
            Event event,
            Columns columns,
            Particles particles,
            int[] dropped,
            FlowFit flow,
            Subevents.@Nullable Sides sides,
            double rotation,
            EventClasses classes) {
        this.event = event;
        this.columns = columns;
        this.particles = particles;
        this.dropped = dropped;
        this.flow = flow;
        this.sides = sides;
        this.rotation = rotation;
        harmonics = rotation == 0 ? flow.harmonics() : turned(flow.harmonics(), rotation);
        classIndex = classes.indexOf(event, flow.multiplicity());
        className = classes.names().get(classIndex);
    }

    private static List<FittedHarmonic> turned(List<FittedHarmonic> harmonics, double angle) {
        List<FittedHarmonic> turned = new ArrayList<>(harmonics.size());
        for (FittedHarmonic harmonic : harmonics) {
            turned.add(harmonic.rotated(angle));
        }
        return turned;
    }

    /** A new record of the fit. It has the event's run and time, which are null if the event's are. */
    public Fit fit() {
        Fit fit = FitRecords.of(flow, harmonics);
        fit.setRun(event.getRun());
        fit.setEvent(event.getNumber());
        if (event.getTime() != null) {
            fit.setTime(event.getTime());
        }
        fit.setClass$(classIndex == 0 ? null : className);
        return fit;
    }

    /** The event's index in {@link RunAnalysis#classNames}: 0 if it is in no class but "all". */
    public int classIndex() {
        return classIndex;
    }
}
