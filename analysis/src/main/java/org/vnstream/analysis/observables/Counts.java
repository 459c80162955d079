package org.vnstream.analysis.observables;

import java.util.Arrays;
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
    static final int LOW_MULTIPLICITY = 200;

    /** With fewer events the scatter that an error comes from is itself too uncertain. */
    public static final int FEW_EVENTS = 50;

    /** Their order in the stored sums. */
    private static final List<EventStatus> STATUSES = List.of(
            EventStatus.OK,
            EventStatus.AT_BOUNDARY,
            EventStatus.TOO_FEW_PARTICLES,
            EventStatus.DEGENERATE,
            EventStatus.NOT_CONVERGED,
            EventStatus.INVALID);

    public final Layout layout = new Layout("counts", Counts::withTwoMoreCuts);
    private final boolean weighted;
    private final int statuses;
    private final int dropped;
    private final int particles;
    private final Comoments eventWeights;

    /** {@code weighted} says whether the run applies event weights. */
    public Counts(boolean weighted) {
        this.weighted = weighted;
        statuses = layout.counters(STATUSES.size());
        dropped = layout.counters(Cut.COUNT);
        particles = layout.counters(1);
        eventWeights = layout.comoments(1);
    }

    private static double[] withTwoMoreCuts(double[] old) {
        int end = 6 + 8;
        double[] sums = Arrays.copyOf(old, old.length + 2);
        System.arraycopy(old, end, sums, end + 2, old.length - end);
        Arrays.fill(sums, end, end + 2, 0);
        return sums;
    }

    public void add(AnalysedEvent event, Sums all) {
        double[] sums = all.of(layout).only();
        add(FitRecords.status(event.flow.status()), 1, all);
        for (int cut = 0; cut < Cut.COUNT; cut++) {
            sums[dropped + cut] += event.selected.dropped[cut];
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

    public long events(Sums all, EventStatus status) {
        return (long) all.of(layout).only()[statuses + STATUSES.indexOf(status)];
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
        if (sums[dropped + Cut.NO_CELL.index()] > 0) {
            report.warn(
                    "Some particles lie in no cell of --acceptance, and are dropped as noCell. Widen its cells, or cut those particles.");
        }
        if (sums[dropped + Cut.NO_EFFICIENCY.index()] > 0) {
            report.warn(
                    "--efficiency has no row for some particles, or one of 0, and they are dropped as noEfficiency. Add rows, or cut those particles.");
        }
        if (fitted == 0) {
            return;
        }
        double multiplicity = sums[particles] / (double) fitted;
        report.under("Multiplicity").value("meanMultiplicity", "mean multiplicity", multiplicity, Double.NaN);
        if (multiplicity < LOW_MULTIPLICITY) {
            report.warn(
                    "The mean multiplicity is under " + LOW_MULTIPLICITY
                            + ", where noise biases rms as well as the mean, and jets and decays raise v_n{2}. Read subevent and the cumulants across --eta-gap.");
        }
        double spread = fitted > 1 ? eventWeights.covariance(sums, 0, 0) : 0;
        if (!weighted && spread != 0) {
            report.warn("The event weights differ, and every event counts once: give --event-weights to apply them.");
        }
        double mean = eventWeights.mean(sums, 0);
        double effective = (double) fitted / (weighted ? 1 + spread / (mean * mean) : 1);
        if (report.wholeRun && !(effective >= FEW_EVENTS)) {
            report.warn("There are fewer than " + FEW_EVENTS + (weighted ? " effective" : "")
                    + " events, too few for the errors to mean much. Take more events, or wider classes.");
        }
    }
}
