package org.vnstream.analysis.defined;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.vnstream.analysis.correlators.Correlator;
import org.vnstream.analysis.correlators.Definition;
import org.vnstream.analysis.event.AnalysedEvent;
import org.vnstream.analysis.event.EventAnalysis;
import org.vnstream.analysis.observables.Observable;
import org.vnstream.analysis.regions.Binning;
import org.vnstream.analysis.results.Report;
import org.vnstream.analysis.results.Roots;
import org.vnstream.analysis.results.Section;
import org.vnstream.analysis.statistics.NarrowBins;
import org.vnstream.analysis.sums.Layout;
import org.vnstream.analysis.sums.ObservableSums;
import org.vnstream.estimator.TrackProducts;
import org.vnstream.schemas.VnstreamException;

/** The correlators and results that a run defines, as sums in narrow bins and as named results. */
public final class DefinedResults implements Observable {
    private static final String GROUP = "defined";
    private static final String TITLE = "Defined results";
    private static final String LIMITS = "Upper limits at 95% of defined results";

    /**
     * The most numbers in one narrow bin. A class has up to 200 narrow bins, and its sums must fit into a Kafka record.
     */
    private static final int MOST_SUMS = 2000;

    /**
     * The limit bounds the time for an event, since each product is worked out for every track. The built-in results'
     * products count too, and take about a tenth of it.
     */
    private static final int MOST_PRODUCTS = 1000;

    private final Layout layout = new Layout(GROUP);
    private final List<Correlator> correlators;
    private final List<CorrelatorTerms> terms;
    private final Map<String, Formula> formulas;
    private final List<CorrelatorGroup> groups = new ArrayList<>();

    /** Throws a {@link VnstreamException} if a result is invalid, or all of them need too much. */
    public DefinedResults(EventAnalysis analysis) {
        correlators = analysis.correlators;
        terms = correlators.stream()
                .map(one -> new CorrelatorTerms(one, analysis.tuples))
                .toList();
        formulas = new Formulas(correlators, Definition.all("--result", analysis.settings.getResults())).byName;
        if (correlators.isEmpty()) {
            throw new VnstreamException("--result needs a --correlator");
        }
        // The formulas with the most correlators come first, so that one with fewer can share their group.
        Map<List<Integer>, List<Polynomial>> needs = new LinkedHashMap<>();
        List<Formula> bySize = formulas.values().stream()
                .sorted(Comparator.comparingInt(formula -> -usedBy(formula).size()))
                .toList();
        for (Formula formula : bySize) {
            List<Integer> used = usedBy(formula);
            List<Integer> shared = needs.keySet().stream()
                    .filter(larger -> larger.containsAll(used))
                    .findFirst()
                    .orElse(used);
            needs.computeIfAbsent(shared, unused -> new ArrayList<>()).addAll(formula.partsOf(Polynomial.class));
        }
        needs.forEach((used, polynomials) -> groups.add(
                new CorrelatorGroup(used, binningOf(used), polynomials, layout, analysis.settings.getEventWeights())));
        if (layout.size() > MOST_SUMS) {
            throw new VnstreamException("the correlators and results need " + layout.size()
                    + " sums in each narrow bin, and the limit is " + MOST_SUMS
                    + ": use fewer of them, fewer bins, or fewer correlators in one result");
        }
    }

    private static List<Integer> usedBy(Formula formula) {
        return formula.partsOf(Polynomial.class).stream()
                .flatMap(one -> one.correlators().stream())
                .distinct()
                .sorted()
                .toList();
    }

    private @Nullable Binning binningOf(List<Integer> used) {
        return used.stream()
                .map(place -> correlators.get(place).binning())
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
    }

    @Override
    public Layout layout() {
        return layout;
    }

    @Override
    public void addProducts(TrackProducts products) {
        terms.forEach(one -> one.addProducts(products));
        if (products.size() > MOST_PRODUCTS) {
            throw new VnstreamException("the correlators need " + products.size()
                    + " products of a track's values, and the limit is " + MOST_PRODUCTS
                    + ": use fewer correlators of many different orders");
        }
    }

    @Override
    public void add(AnalysedEvent event, ObservableSums own) {
        double[][] given = new double[terms.size()][];
        Arrays.setAll(given, i -> terms.get(i).of(event));
        for (CorrelatorGroup group : groups) {
            group.add(given, event.weight, own.bin(event.narrowBin));
        }
    }

    @Override
    public void report(ObservableSums own, Report report) {
        // After a restart the count of events can arrive before their bins.
        if (own.all().isEmpty()) {
            return;
        }
        List<NarrowBins.Bin> narrow =
                NarrowBins.joined(own, layout, groups.get(0).averages());
        Section section = report.under(TITLE).in(GROUP);
        Map<CorrelatorGroup, List<List<NarrowBins.Bin>>> means = new HashMap<>();
        formulas.forEach((name, formula) ->
                report(name, formula, group -> means.computeIfAbsent(group, one -> one.bins(narrow)), section));
        for (Correlator one : correlators) {
            if (report.wholeRun && one.sumOfOrders() != 0) {
                report.warn(
                        "The orders of the correlator " + one.name() + " sum to " + one.sumOfOrders()
                                + " and not to zero, so it shows only a detector's faults or a generator's fixed plane. A conjugate has a negative order.");
            }
        }
    }

    private void report(
            String name,
            Formula formula,
            Function<CorrelatorGroup, List<List<NarrowBins.Bin>>> means,
            Section section) {
        if (formula instanceof Polynomial number) {
            section.value(name, name, number.constant(), Double.NaN);
            return;
        }
        List<Integer> used = usedBy(formula);
        CorrelatorGroup group = groups.stream()
                .filter(one -> one.correlators.containsAll(used))
                .findFirst()
                .orElseThrow();
        Binning binning = binningOf(used);
        List<List<NarrowBins.Bin>> byBin = means.apply(group);
        List<Evaluation.Outcome> outcomes = IntStream.range(0, binning == null ? 1 : byBin.size())
                .mapToObj(bin -> Evaluation.of(formula, group, bin, byBin.get(bin)))
                .toList();
        double[] errors =
                outcomes.stream().mapToDouble(Evaluation.Outcome::error).toArray();
        put(
                section,
                name,
                name,
                binning,
                outcomes.stream().mapToDouble(Evaluation.Outcome::value).toArray(),
                errors);
        Arrays.fill(errors, Double.NaN);
        double[] limits =
                outcomes.stream().mapToDouble(Evaluation.Outcome::limit).toArray();
        put(section.under(LIMITS), name + Roots.LIMIT, Roots.limitLabel(name), binning, limits, errors);
        String reasons = outcomes.stream()
                .map(Evaluation.Outcome::absent)
                .filter(Objects::nonNull)
                .distinct()
                .collect(Collectors.joining(" "));
        if (!reasons.isEmpty()) {
            section.missing(name, binning == null ? name : name + " in the bins that lack it", reasons);
        }
    }

    /** Reports a value or a series, unless it has no number at all. */
    private static void put(
            Section section, String name, String label, @Nullable Binning binning, double[] values, double[] errors) {
        if (Arrays.stream(values).noneMatch(Double::isFinite)) {
            return;
        }
        if (binning == null) {
            section.value(name, label, values[0], errors[0]);
        } else {
            section.series(name, label, binning.axis(), values, errors);
        }
    }
}
