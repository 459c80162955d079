package org.vnstream.analysis;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.vnstream.analysis.columns.Columns;
import org.vnstream.analysis.detector.Acceptances;
import org.vnstream.analysis.event.AnalysedEvent;
import org.vnstream.analysis.observables.Counts;
import org.vnstream.analysis.observables.Format1;
import org.vnstream.analysis.observables.Observable;
import org.vnstream.analysis.observables.Observables;
import org.vnstream.analysis.regions.Subevents;
import org.vnstream.analysis.results.Report;
import org.vnstream.analysis.selection.EventClasses;
import org.vnstream.analysis.selection.Selected;
import org.vnstream.analysis.selection.Selection;
import org.vnstream.analysis.sums.Cells;
import org.vnstream.analysis.sums.Layout;
import org.vnstream.analysis.sums.Sums;
import org.vnstream.analysis.sums.SumsCodec;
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
 * The physics of one run: it selects and fits each event, adds it to sums, and turns sums into a summary. Make one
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
    private final RunSettings settings;
    private final Counts counts = new Counts();
    private final List<Observable> observables;
    private final List<Layout> layouts;

    private RunAnalysis(RunSettings settings, UnaryOperator<List<Observable>> chosen) {
        FitSettings fit = fitSettings(settings);
        selection = new Selection(settings, fit.acceptance());
        classes = new EventClasses(settings.getClasses());
        fitter = new FlowFitter(fit);
        subevents = Subevents.areNeeded(settings) ? new Subevents(settings, fit) : null;
        deadSector = fit.acceptance().hasDeadSector();
        this.settings = settings;
        observables = chosen.apply(Observables.of(settings, fit));
        layouts = Stream.concat(Stream.of(counts.layout), observables.stream().map(Observable::layout))
                .toList();
        int size = layouts.stream().mapToInt(Layout::size).sum();
        if (size > MAX_SUMS) {
            throw new VnstreamException("these settings need " + size * Double.BYTES / 1000
                    + " kB of sums for each window, and the limit is 100 kB: use fewer harmonics or bins");
        }
    }

    /**
     * The analysis that the settings ask for. Their time and alert settings are not looked at.
     *
     * @param more observables beside those of {@link Observables}
     * @throws VnstreamException if a setting is invalid
     */
    public static RunAnalysis of(RunSettings settings, Observable... more) {
        return create(
                settings,
                usual -> Stream.concat(usual.stream(), Stream.of(more)).toList());
    }

    /** The same for a caller that wants each event's fit: its summaries only count events and particles. */
    public static RunAnalysis withoutObservables(RunSettings settings) {
        return create(settings, usual -> List.of());
    }

    private static RunAnalysis create(RunSettings settings, UnaryOperator<List<Observable>> chosen) {
        try {
            return new RunAnalysis(settings, chosen);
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

    /** The settings as a summary shows them: without the reference, which is large. */
    public RunSettings shownSettings() {
        return RunSettings.newBuilder(settings).setReference(List.of()).build();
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

    /** The sums of no events. */
    public Sums emptySums() {
        return new Sums(layouts);
    }

    /** Reads stored sums of any format from what remains of the buffer. {@link SumsCodec} writes them. */
    public Sums decode(ByteBuffer stored) {
        Sums sums = emptySums();
        SumsCodec.decode(stored, sums, () -> Format1.of(settings));
        return sums;
    }

    /** Adds the event last analysed, whether it was fitted or not. */
    public void add(AnalysedEvent event, Sums sums) {
        counts.add(event, sums);
        if (event.flow.status().isFitted()) {
            for (Observable observable : observables) {
                Cells own = sums.of(observable.layout());
                own.countEvent();
                observable.add(event, own);
            }
        }
    }

    /** Counts invalid events as rejected. */
    public void addInvalid(Sums sums, long count) {
        counts.add(EventStatus.INVALID, count, sums);
    }

    /** The events in the sums: fitted and rejected. */
    public long events(Sums sums) {
        return counts.events(sums);
    }

    /**
     * The physics of a summary. The caller fills in its run, class, kind, times and state. What cannot be given is null,
     * never NaN. Distributions are unfolded only for a whole run.
     */
    public Summary summarise(Sums sums, boolean wholeRun) {
        Report report = new Report(wholeRun);
        counts.report(sums, report);
        long fitted = counts.fitted(sums);
        List<String> younger = new ArrayList<>();
        for (Observable observable : observables) {
            Cells own = sums.of(observable.layout());
            if (own.events() > 0) {
                observable.report(own, report);
            }
            if (own.events() < fitted) {
                younger.add(observable.layout().name());
            }
        }
        if (!younger.isEmpty()) {
            report.warn("These cover only the events since vnstream was upgraded: " + String.join(", ", younger)
                    + ". Replay the run to have them for all.");
        }
        if (deadSector) {
            report.warn("The cumulants and differential flow are absent: they weigh particles by 1/efficiency,"
                    + " which cannot mend the dead sector of the acceptance.");
        }
        return report.summary;
    }
}
