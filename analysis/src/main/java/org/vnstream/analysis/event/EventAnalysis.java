package org.vnstream.analysis.event;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.vnstream.analysis.columns.Columns;
import org.vnstream.analysis.columns.RequiredColumns;
import org.vnstream.analysis.columns.RequiredColumns.Column;
import org.vnstream.analysis.correlators.Tracks;
import org.vnstream.analysis.detector.Detector;
import org.vnstream.analysis.regions.Regions;
import org.vnstream.analysis.selection.EventClasses;
import org.vnstream.analysis.selection.Selected;
import org.vnstream.analysis.selection.Selection;
import org.vnstream.avro.Event;
import org.vnstream.avro.FlowValue;
import org.vnstream.avro.LikelihoodKind;
import org.vnstream.avro.RunSettings;
import org.vnstream.avro.TrueHarmonic;
import org.vnstream.estimator.Acceptance;
import org.vnstream.estimator.Domain;
import org.vnstream.estimator.FitSettings;
import org.vnstream.estimator.Flow;
import org.vnstream.estimator.FlowFit;
import org.vnstream.estimator.FlowFitter;
import org.vnstream.estimator.Harmonic;
import org.vnstream.estimator.Likelihood;
import org.vnstream.schemas.VnstreamException;

/** What is done to each event of a run: it is checked, its particles are selected, and they are fitted. For one thread. */
public final class EventAnalysis {
    /** The highest order that is looked at although it is not fitted. */
    private static final int HIGHEST_PROBE = 6;

    public final RunSettings settings;
    public final Detector detector;
    public final Regions regions;
    public final EventClasses classes;
    public final RequiredColumns required = new RequiredColumns();
    final Selection selection;
    final Selected selected = new Selected();
    final Tracks tracks;
    private final FlowFitter fitter;

    /** An invalid setting throws a {@link VnstreamException}, or the estimator's IllegalArgumentException. */
    public EventAnalysis(RunSettings settings) {
        this.settings = settings;
        detector = new Detector(settings.getAcceptance());
        fitter = FlowFitter.inCells(fitSettings(settings, detector), detector.cells());
        selection = new Selection(settings, detector, required);
        regions = new Regions(settings, selection, required);
        classes = new EventClasses(settings, required);
        required.add(settings.getEventWeights(), "--event-weights", Column.EVENT_WEIGHT);
        // Each further order makes the dual functions noisier, so they have only those that are measured.
        Set<Integer> orders = new TreeSet<>(settings.getHarmonics());
        orders.addAll(settings.getSymmetricCumulants() ? List.of(2, 3, 4) : List.of());
        orders.addAll(settings.getPlane() != null ? List.of(1, 2) : List.of());
        tracks = new Tracks(
                detector.cells(),
                List.copyOf(orders),
                unfitted().stream().filter(n -> !orders.contains(n)).toList());
    }

    /** The low orders that are not fitted. */
    public List<Integer> unfitted() {
        return IntStream.rangeClosed(1, HIGHEST_PROBE)
                .boxed()
                .filter(n -> !settings.getHarmonics().contains(n))
                .toList();
    }

    /** Does not change the event. Throws a {@link VnstreamException} with the reason, if it is invalid. */
    public AnalysedEvent analyse(Event event) {
        Columns columns = new Columns(event);
        required.check(event);
        Flow truth = truth(event.getTruth());
        selection.select(columns, selected);
        FlowFit fit = truth == null ? fitter.fit(selected.particles) : fitter.fit(selected.particles, truth);
        tracks.load(selected.particles, selection.isUnweighted(columns));
        return new AnalysedEvent(this, event, columns, fit);
    }

    private static FitSettings fitSettings(RunSettings settings, Detector detector) {
        Map<Integer, Double> nullFlow = new HashMap<>();
        for (FlowValue value : settings.getNullFlow()) {
            if (nullFlow.put(value.getN(), value.getV()) != null) {
                throw new VnstreamException("--null-flow gives v" + value.getN() + " twice");
            }
        }
        boolean weighted = settings.getLikelihood() == LikelihoodKind.WEIGHTED;
        if (weighted && detector.hasDeadSector()) {
            throw new VnstreamException(
                    "the acceptance has a dead sector, which no weight can mend: use --likelihood conditional");
        }
        Integer least = settings.getMinMultiplicity();
        return new FitSettings(
                settings.getHarmonics(),
                least == null ? OptionalInt.empty() : OptionalInt.of(least),
                Acceptance.uniform(),
                weighted ? Likelihood.WEIGHTED : Likelihood.CONDITIONAL,
                Domain.WHOLE_CIRCLE,
                nullFlow);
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
