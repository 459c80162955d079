package org.vnstream.analysis.event;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.vnstream.analysis.columns.Columns;
import org.vnstream.analysis.columns.RequiredColumns;
import org.vnstream.analysis.columns.RequiredColumns.Column;
import org.vnstream.analysis.correlators.Correlator;
import org.vnstream.analysis.correlators.TupleSums;
import org.vnstream.analysis.detector.Conditions;
import org.vnstream.analysis.detector.Detector;
import org.vnstream.analysis.regions.Region;
import org.vnstream.analysis.regions.Regions;
import org.vnstream.analysis.selection.Selection;
import org.vnstream.analysis.tiles.Selected;
import org.vnstream.avro.Event;
import org.vnstream.avro.LikelihoodKind;
import org.vnstream.avro.RunSettings;
import org.vnstream.avro.TrueHarmonic;
import org.vnstream.estimator.Flow;
import org.vnstream.estimator.FlowFit;
import org.vnstream.estimator.Harmonic;
import org.vnstream.estimator.TrackProducts;
import org.vnstream.schemas.VnstreamException;

/** What is done to each event of a run: it is checked, its particles are selected, and they are fitted. For one thread. */
public final class EventAnalysis {
    /** The highest order that is looked at although it is not fitted. */
    private static final int HIGHEST_PROBE = 6;

    public final RunSettings settings;
    public final Regions regions;
    public final EventClasses classes;
    public final RequiredColumns required = new RequiredColumns();

    /** What is summed over the tracks of each event. Observables add theirs before the first. */
    public final TrackProducts products = new TrackProducts();

    public final TupleSums tuples = new TupleSums();

    /** The run's own correlators. */
    public final List<Correlator> correlators;

    final Selected selected = new Selected();

    /** The orders that results are measured at. The dual functions correct these for dead sectors. */
    final List<Integer> orders;

    /** The other low orders, which are only looked at, to warn if they are large. */
    public final List<Integer> probes;

    private final AcceptancePeriod first;

    /** The periods after a change of the acceptance, by the collision time at which each starts. */
    private final NavigableMap<Instant, AcceptancePeriod> later = new TreeMap<>();

    /** An invalid setting throws a {@link VnstreamException}, or the estimator's IllegalArgumentException. */
    public EventAnalysis(RunSettings settings) {
        this.settings = settings;
        Selection selection = new Selection(settings, Detector.shared(settings.getAcceptance()), required);
        regions = new Regions(settings, selection, required);
        correlators = Correlator.all(settings, regions, required);
        // Each further order makes the dual functions noisier, so they have only those that are measured.
        Set<Integer> measured = new TreeSet<>(settings.getHarmonics());
        measured.addAll(settings.getSymmetricCumulants() ? List.of(2, 3, 4) : List.of());
        measured.addAll(settings.getPlane() != null ? List.of(1, 2) : List.of());
        correlators.forEach(correlator -> measured.addAll(correlator.orders()));
        orders = List.copyOf(measured);
        probes = unfitted().stream().filter(n -> !orders.contains(n)).toList();
        first = new AcceptancePeriod(this, selection, required, settings.getLikelihood());
        Conditions.acceptances(settings).forEach((time, acceptance) -> {
            Detector detector = Detector.shared(acceptance.orElse(null));
            LikelihoodKind likelihood =
                    detector.hasDeadSector() ? LikelihoodKind.CONDITIONAL : settings.getLikelihood();
            RequiredColumns own = new RequiredColumns();
            later.put(time, new AcceptancePeriod(this, new Selection(settings, detector, own), own, likelihood));
        });
        classes = new EventClasses(settings, regions, required);
        required.add(settings.getEventWeights(), "--event-weights", Column.EVENT_WEIGHT);
    }

    /** The low orders that are not fitted. */
    public List<Integer> unfitted() {
        return unfitted(settings.getHarmonics());
    }

    /** The low orders that are not among some fitted ones. */
    public static List<Integer> unfitted(List<Integer> harmonics) {
        return IntStream.rangeClosed(1, HIGHEST_PROBE)
                .boxed()
                .filter(n -> !harmonics.contains(n))
                .toList();
    }

    /** Does not change the event. Throws a {@link VnstreamException} with the reason, if it is invalid. */
    public AnalysedEvent analyse(Event event) {
        Columns columns = new Columns(event);
        AcceptancePeriod period = checkedPeriod(event);
        Flow truth = truth(event.getTruth());
        selected.select(columns, period.tiling);
        FlowFit fit =
                truth == null ? period.fitter.fit(selected.particles) : period.fitter.fit(selected.particles, truth);
        period.tracks.load(
                period.selection.isUnweighted(columns),
                columns.hasSigns() || !regions.binnings().isEmpty());
        return new AnalysedEvent(this, period, event, columns, fit);
    }

    /** An event's selected particles in a region, without a fit. It throws as {@link #analyse} does. */
    public int multiplicity(Event event, Region region) {
        selected.select(new Columns(event), checkedPeriod(event).tiling);
        return selected.count(region);
    }

    /** Throws a {@link VnstreamException} that names the option, if the event lacks what the settings need at its time. */
    public void requireColumns(Event event) {
        checkedPeriod(event);
    }

    /** Whether any acceptance of the run depends on the run that an event was taken in. */
    public boolean isByRun() {
        return required.hasRuns() || later.values().stream().anyMatch(period -> period.required.hasRuns());
    }

    /** The period that holds the time of an event. Throws if the event lacks a column, or its run has no rows there. */
    private AcceptancePeriod checkedPeriod(Event event) {
        Map.Entry<Instant, AcceptancePeriod> changed =
                later.floorEntry(Objects.requireNonNullElse(event.getTime(), Instant.EPOCH));
        AcceptancePeriod period = changed == null ? first : changed.getValue();
        if (changed != null) {
            // A later acceptance knows its own columns and runs, but not what the regions and classes need.
            required.checkColumns(event);
        }
        period.required.check(event);
        return period;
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
}
