package org.vnstream.analysis.observables;

import java.util.List;
import org.vnstream.analysis.event.AnalysedEvent;
import org.vnstream.analysis.event.FitRecords;
import org.vnstream.analysis.results.Report;
import org.vnstream.analysis.selection.Cut;
import org.vnstream.analysis.sums.Layout;
import org.vnstream.analysis.sums.Sums;
import org.vnstream.avro.EventCounts;
import org.vnstream.avro.EventStatus;
import org.vnstream.estimator.ensemble.Comoments;

/** Events by status and particles by cut. Unlike an {@link Observable}, it sees the rejected events too. */
public final class Counts {
    /** Under this mean multiplicity the fit's errors no longer describe its noise. */
    public static final int LOW_MULTIPLICITY = 200;

    /** Their order in the stored sums. */
    private static final List<EventStatus> STATUSES = List.of(
            EventStatus.OK,
            EventStatus.AT_BOUNDARY,
            EventStatus.TOO_FEW_PARTICLES,
            EventStatus.DEGENERATE,
            EventStatus.NOT_CONVERGED,
            EventStatus.INVALID);

    public final Layout layout = new Layout("counts");
    private final int statuses;
    private final int dropped;
    private final int particles;
    private final Comoments eventWeights;

    public Counts() {
        statuses = layout.counters(STATUSES.size());
        dropped = layout.counters(Cut.COUNT);
        particles = layout.counters(1);
        eventWeights = layout.comoments(1);
    }

    public void add(AnalysedEvent event, Sums all) {
        double[] sums = all.of(layout).only();
        add(FitRecords.status(event.flow.status()), 1, all);
        for (int cut = 0; cut < Cut.COUNT; cut++) {
            sums[dropped + cut] += event.dropped[cut];
        }
        if (event.flow.status().isFitted()) {
            sums[particles] += event.flow.multiplicity();
            Double weight = event.event.getEventWeight();
            eventWeights.add(sums, weight == null ? 1 : weight);
        }
    }

    public void add(EventStatus status, long count, Sums all) {
        double[] sums = all.of(layout).only();
        sums[statuses + STATUSES.indexOf(status)] += (double) count;
    }

    public long events(Sums all) {
        double[] sums = all.of(layout).only();
        long events = 0;
        for (int i = 0; i < STATUSES.size(); i++) {
            events += (long) sums[statuses + i];
        }
        return events;
    }

    public long fitted(Sums all) {
        double[] sums = all.of(layout).only();
        return eventWeights.count(sums);
    }

    public void report(Sums all, Report report) {
        double[] sums = all.of(layout).only();
        long fitted = fitted(all);
        report.summary.setEvents(new EventCounts(null, fitted, events(all) - fitted, null));
        for (int i = 0; i < STATUSES.size(); i++) {
            if (sums[statuses + i] > 0) {
                report.summary.getStatuses().put(STATUSES.get(i).name(), (long) sums[statuses + i]);
            }
        }
        for (Cut cut : Cut.values()) {
            if (sums[dropped + cut.index()] > 0) {
                report.summary.getDroppedParticles().put(cut.key, (long) sums[dropped + cut.index()]);
            }
        }
        if (fitted == 0) {
            return;
        }
        double multiplicity = sums[particles] / (double) fitted;
        report.summary.setMeanMultiplicity(multiplicity);
        if (multiplicity < LOW_MULTIPLICITY) {
            report.warn("The mean multiplicity is under " + LOW_MULTIPLICITY
                    + ", where noise biases rms as well as the mean: trust cumulant2.");
        }
        if (fitted > 1 && eventWeights.covariance(sums, 0, 0) != 0) {
            report.warn("The event weights differ. They are carried but not applied: every event counts once.");
        }
    }
}
