package org.vnstream.processor.analysis;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.Event;
import org.vnstream.avro.EventStatus;
import org.vnstream.avro.FlowValue;
import org.vnstream.avro.LikelihoodKind;
import org.vnstream.avro.RunSettings;
import org.vnstream.avro.Summary;
import org.vnstream.avro.TrueHarmonic;
import org.vnstream.estimator.Domain;
import org.vnstream.estimator.FitSettings;
import org.vnstream.estimator.Flow;
import org.vnstream.estimator.FlowFit;
import org.vnstream.estimator.FlowFitter;
import org.vnstream.estimator.Harmonic;
import org.vnstream.estimator.Likelihood;
import org.vnstream.schemas.VnstreamException;

/**
 * The physics of one run: it selects and fits each event, adds it to flat sums, and turns sums into a summary. Make one
 * for each run and thread; it holds no large array until an event needs one.
 */
public final class RunAnalysis {
    /** The most numbers in one set of sums, which is read and written for every event: 100 kB. */
    private static final int MAX_SUMS = 12_500;

    private final Selection selection;
    private final EventClasses classes;
    private final FlowFitter fitter;
    private final @Nullable Subevents subevents;
    private final boolean deadSector;
    private final Selected selected = new Selected();
    private final Layout layout = new Layout();
    private final Counts counts = new Counts(layout);
    private final List<Statistic> statistics;

    private RunAnalysis(RunSettings settings, boolean withStatistics) {
        FitSettings fit = fitSettings(settings);
        selection = new Selection(settings, fit.acceptance());
        classes = new EventClasses(settings.getClasses());
        fitter = new FlowFitter(fit);
        subevents = Subevents.areNeeded(settings) ? new Subevents(settings, fit) : null;
        deadSector = fit.acceptance().hasDeadSector();
        List<Statistic> all = Statistics.of(settings, fit, layout);
        statistics = withStatistics ? all : List.of();
        if (layout.size() > MAX_SUMS) {
            throw new VnstreamException("these settings need " + layout.size() * Double.BYTES / 1000
                    + " kB of sums for each window, and the limit is 100 kB: use fewer harmonics or bins");
        }
    }

    /**
     * The analysis that the settings ask for. Their time and alert settings are not looked at.
     *
     * @throws VnstreamException if a setting is invalid
     */
    public static RunAnalysis of(RunSettings settings) {
        return create(settings, true);
    }

    /** The same for a caller that wants each event's fit: its summaries only count events and particles. */
    public static RunAnalysis withoutStatistics(RunSettings settings) {
        return create(settings, false);
    }

    private static RunAnalysis create(RunSettings settings, boolean withStatistics) {
        try {
            return new RunAnalysis(settings, withStatistics);
        } catch (IllegalArgumentException e) {
            throw new VnstreamException(String.valueOf(e.getMessage()), e);
        }
    }

    private static FitSettings fitSettings(RunSettings settings) {
        Map<Integer, Double> nullFlow = new HashMap<>();
        for (FlowValue value : settings.getNullFlow()) {
            if (nullFlow.put(value.getN(), value.getV()) != null) {
                throw new VnstreamException("--null-flow gives v" + value.getN() + " twice");
            }
        }
        var acceptance = Acceptances.of(settings.getAcceptance());
        boolean weighted = settings.getLikelihood() == LikelihoodKind.WEIGHTED;
        if (weighted && acceptance.hasDeadSector()) {
            throw new VnstreamException(
                    "the acceptance has a dead sector, which no weight can mend: use --likelihood conditional");
        }
        Integer least = settings.getMinMultiplicity();
        return new FitSettings(
                settings.getHarmonics(),
                least == null ? OptionalInt.empty() : OptionalInt.of(least),
                acceptance,
                weighted ? Likelihood.WEIGHTED : Likelihood.CONDITIONAL,
                Domain.WHOLE_CIRCLE,
                nullFlow);
    }

    /** The kernel that fits events in this JVM: "vector" or "scalar". */
    public static String kernel() {
        return FlowFitter.kernel();
    }

    /** "all", and then names such as "0-500". */
    public List<String> classNames() {
        return classes.names();
    }

    /**
     * Checks that the event has what the cuts, gap, bins and classes need.
     *
     * @throws VnstreamException that names the option, if not
     */
    public void requireColumns(Event event) {
        selection.requireColumns(event);
        if (subevents != null) {
            subevents.requireColumns(event);
        }
        classes.requireValue(event);
    }

    /**
     * Selects the particles of an event and fits them. The event is not changed.
     *
     * @throws VnstreamException with the reason, if the event is invalid
     */
    public AnalysedEvent analyse(Event event) {
        Columns columns = new Columns(event);
        requireColumns(event);
        Flow truth = truth(event.getTruth());
        int[] dropped = selection.select(columns, selected);
        FlowFit fit = truth == null ? fitter.fit(selected.particles) : fitter.fit(selected.particles, truth);
        Subevents.Sides sides = subevents != null && fit.status().isFitted() ? subevents.fit(columns, selected) : null;
        return new AnalysedEvent(
                event, columns, selected.particles, dropped, fit, sides, selection.rotation(event), classes);
    }

    private static @Nullable Flow truth(@Nullable List<TrueHarmonic> truth) {
        if (truth == null) {
            return null;
        }
        try {
            List<Harmonic> harmonics = new ArrayList<>();
            truth.forEach(harmonic -> harmonics.add(new Harmonic(harmonic.getN(), harmonic.getV(), harmonic.getPsi())));
            return new Flow(harmonics);
        } catch (IllegalArgumentException e) {
            throw new VnstreamException("the truth is invalid: " + e.getMessage(), e);
        }
    }

    /** The sums of no events. Their layout depends on the settings alone, and is a stored format. */
    public double[] emptySums() {
        return new double[layout.size()];
    }

    /** Adds the event last analysed, whether it was fitted or not. */
    public void add(AnalysedEvent event, double[] sums) {
        counts.add(event, sums);
        if (event.flow.status().isFitted()) {
            for (Statistic statistic : statistics) {
                statistic.add(event, sums);
            }
        }
    }

    /** Counts invalid events as rejected. */
    public void addInvalid(double[] sums, long count) {
        counts.add(EventStatus.INVALID, count, sums);
    }

    /** Adds the events of {@code from} to {@code into}. */
    public void merge(double[] into, double[] from) {
        layout.merge(into, from);
    }

    /** The events in the sums: fitted and rejected. */
    public long events(double[] sums) {
        return counts.events(sums);
    }

    /**
     * The physics of a summary. The caller fills in its run, class, kind, times and state. What cannot be given is null,
     * never NaN. Distributions are unfolded only for a whole run.
     */
    public Summary summarise(double[] sums, boolean wholeRun) {
        Report report = new Report(wholeRun);
        counts.report(sums, report);
        if (counts.fitted(sums) > 0) {
            statistics.forEach(statistic -> statistic.report(sums, report));
        }
        if (deadSector) {
            report.warn("The cumulants and differential flow are absent: they weigh particles by 1/efficiency,"
                    + " which cannot mend the dead sector of the acceptance.");
        }
        return report.summary;
    }
}
