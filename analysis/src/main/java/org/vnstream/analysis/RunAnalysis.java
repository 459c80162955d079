package org.vnstream.analysis;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.vnstream.analysis.columns.RequiredColumns;
import org.vnstream.analysis.defined.DefinedResults;
import org.vnstream.analysis.detector.Conditions;
import org.vnstream.analysis.event.AnalysedEvent;
import org.vnstream.analysis.event.EventAnalysis;
import org.vnstream.analysis.observables.Counts;
import org.vnstream.analysis.observables.Format1;
import org.vnstream.analysis.observables.Observable;
import org.vnstream.analysis.observables.Observables;
import org.vnstream.analysis.results.Report;
import org.vnstream.analysis.sums.Layout;
import org.vnstream.analysis.sums.ObservableSums;
import org.vnstream.analysis.sums.Sums;
import org.vnstream.analysis.sums.SumsCodec;
import org.vnstream.analysis.warnings.Warning;
import org.vnstream.avro.AcceptanceSpec;
import org.vnstream.avro.Event;
import org.vnstream.avro.EventStatus;
import org.vnstream.avro.RunSettings;
import org.vnstream.avro.Summary;
import org.vnstream.estimator.FlowFitter;
import org.vnstream.schemas.Defaults;
import org.vnstream.schemas.VnstreamException;

/**
 * The physics of one run: it selects and fits each event, adds it to sums, and turns sums into a summary. Make one
 * for each run and thread; it holds no large array until an event needs one.
 */
public final class RunAnalysis {
    /** A warning on the totals of a run, which does not hold for its good windows. */
    public static final String ACCEPTANCE_CHANGED =
            "The acceptance was changed in the course of this run, and its totals hold the events from before and after. Read the flow of its good windows.";

    /** The most numbers in one bin of every observable, which every partition sends several times a second. */
    private static final int MAX_SUMS = 40_000;

    /** Room for what has been added since release 0.2, so that every run that it took is still taken. */
    private static final int ADDED_SUMS = 1100;

    private final RunSettings settings;
    private final EventAnalysis events;
    private final Counts counts;
    private final List<Observable> observables;
    private final List<Layout> layouts;
    private @Nullable RunSettings shown;

    private RunAnalysis(RunSettings settings, UnaryOperator<List<Observable>> chosen) {
        this.settings = settings;
        events = new EventAnalysis(settings);
        counts = new Counts(settings.getEventWeights());
        observables = chosen.apply(observablesOf(events));
        observables.forEach(observable -> observable.addProducts(events.products));
        layouts = Stream.concat(Stream.of(counts.layout), observables.stream().map(Observable::layout))
                .toList();
        int size = layouts.stream().mapToInt(Layout::size).sum();
        if (size > MAX_SUMS + ADDED_SUMS) {
            throw new VnstreamException(
                    "these settings need " + size * Double.BYTES / 1000
                            + " kB of sums for each window, and the limit is 320 kB: use fewer harmonics, bins or measurements");
        }
    }

    private static List<Observable> observablesOf(EventAnalysis events) {
        List<Observable> all = new ArrayList<>(Observables.of(events));
        if (!events.correlators.isEmpty() || events.settings.getResults() != null) {
            all.add(new DefinedResults(events));
        }
        all.addAll(Warning.all(events));
        return all;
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

    /** The same with these observables alone. With none, its summaries only count events and particles. */
    public static RunAnalysis only(RunSettings settings, List<Observable> observables) {
        return create(settings, usual -> observables);
    }

    private static RunAnalysis create(RunSettings settings, UnaryOperator<List<Observable>> chosen) {
        try {
            return new RunAnalysis(settings, chosen);
        } catch (IllegalArgumentException e) {
            throw new VnstreamException(String.valueOf(e.getMessage()), e);
        }
    }

    /** The kernel that fits events in this JVM: "vector" or "scalar". */
    public static String kernel() {
        return FlowFitter.kernel();
    }

    /** The settings as a summary shows them: without the reference, the cells and the tables of changes, which are large. */
    public RunSettings shownSettings() {
        if (shown == null) {
            shown = Defaults.copyOf(settings);
            shown.setReference(List.of());
            Conditions.changes(shown).stream()
                    .filter(change -> change.getAcceptance() != null)
                    .forEach(change -> change.setAcceptance(
                            new AcceptanceSpec(change.getAcceptance().getKind(), List.of())));
            AcceptanceSpec acceptance = shown.getAcceptance();
            if (shown.getEfficiency() != null || (acceptance != null && acceptance.getCells() != null)) {
                // A table must keep the checksum that it had before cells could have these fields, or an old reference
                // would not fit it.
                String cells =
                        (acceptance + " " + shown.getEfficiency()).replace(", \"centrality\": null, \"run\": null", "");
                shown.setCellsChecksum(UUID.nameUUIDFromBytes(cells.getBytes(StandardCharsets.UTF_8))
                        .toString());
                shown.setEfficiency(null);
                shown.setAcceptance(
                        acceptance == null ? null : new AcceptanceSpec(acceptance.getKind(), acceptance.getSectors()));
            }
        }
        return Defaults.copyOf(shown);
    }

    /** "all", and then names such as "0-500". */
    public List<String> classNames() {
        return events.classes.names();
    }

    /**
     * Checks that the event has what the cuts, gap, bins and classes need.
     *
     * @throws VnstreamException that names the option, if not
     */
    public void requireColumns(Event event) {
        events.requireColumns(event);
    }

    /** Whether it matters which run an event was taken in. */
    public boolean isByRun() {
        return events.isByRun();
    }

    /** The columns that events must have. */
    public RequiredColumns required() {
        return events.required;
    }

    /**
     * Selects the particles of an event and fits them. The event is not changed.
     *
     * @throws VnstreamException with the reason, if the event is invalid
     */
    public AnalysedEvent analyse(Event event) {
        return events.analyse(event);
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
        boolean fitted = event.flow.status().isFitted();
        for (Observable observable : observables) {
            if (fitted || observable.takesUnfitted()) {
                ObservableSums own = sums.of(observable.layout());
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

    /** Those with one status. */
    public long events(Sums sums, EventStatus status) {
        return counts.events(sums, status);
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
            ObservableSums own = sums.of(observable.layout());
            if (own.events() > 0) {
                observable.report(own, report);
            }
            if (own.events() < fitted && observable.isShown()) {
                younger.add(observable.layout().name());
            }
        }
        if (!younger.isEmpty()) {
            report.warn("These cover only the events since vnstream was upgraded: " + String.join(", ", younger)
                    + ". Replay the run to have them for all.");
        }
        if (wholeRun
                && Conditions.changes(settings).stream()
                        .anyMatch(change -> Conditions.movesDetector(change)
                                && change.getTime().isAfter(Instant.EPOCH))) {
            report.warn(ACCEPTANCE_CHANGED);
        }
        return report.summary;
    }
}
