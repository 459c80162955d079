package org.vnstream.analysis.calibration;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.vnstream.analysis.columns.RequiredColumns;
import org.vnstream.analysis.event.EventAnalysis;
import org.vnstream.analysis.regions.Region;
import org.vnstream.avro.AcceptanceSpec;
import org.vnstream.avro.Event;
import org.vnstream.avro.RunSettings;
import org.vnstream.schemas.Defaults;
import org.vnstream.schemas.VnstreamException;

/**
 * Gives some events a centrality by their rank in impact parameter or in a region's multiplicity. It is the share of the
 * events, in percent, that are more central, and half the share of those that are just as central.
 */
public final class CentralityRanks {
    public static final String IMPACT = "impact";

    private static final String OPTION = "--centrality-by";

    /** An edge beyond every impact parameter and multiplicity. */
    private static final float FAR = 1e6f;

    private final EventAnalysis analysis;
    private final RequiredColumns required = new RequiredColumns();

    /** The region whose multiplicity ranks the events. Null ranks them by their impact parameter. */
    private final @Nullable Region region;

    /** For each event in turn, a value that is smaller the more central it is. An invalid event has NaN. */
    private float[] values = new float[1024];

    private float[] weights = new float[values.length];
    private int events;

    /** The different values in ascending order, and the centrality of each. */
    private float[] distinct = {};

    private double[] centralities = {};

    /** {@code by} is {@link #IMPACT} or a region. Throws a {@link VnstreamException} if there is no such region. */
    public CentralityRanks(RunSettings settings, String by) {
        analysis = new EventAnalysis(withoutCentrality(settings));
        region = by.equals(IMPACT) ? null : analysis.regions.named(by, OPTION);
        required.add(region == null, OPTION, RequiredColumns.Column.IMPACT);
    }

    /** The settings that select the particles, as far as they can before the centrality is known. */
    private static RunSettings withoutCentrality(RunSettings given) {
        RunSettings settings = Defaults.copyOf(given);
        settings.setClasses(null);
        AcceptanceSpec table = settings.getAcceptance();
        if (table != null
                && table.getCells() != null
                && table.getCells().stream().anyMatch(cell -> cell.getCentrality() != null)) {
            settings.setAcceptance(null);
        }
        if (settings.getEfficiency() != null
                && settings.getEfficiency().stream().anyMatch(cell -> cell.getCentrality() != null)) {
            settings.setEfficiency(null);
        }
        return settings;
    }

    /** Takes the next event. Throws a {@link VnstreamException} that names the option, if it lacks a column. */
    public void add(Event event) {
        required.check(event);
        analysis.required.check(event);
        if (events == values.length) {
            values = Arrays.copyOf(values, 2 * events);
            weights = Arrays.copyOf(weights, 2 * events);
        }
        double weight =
                analysis.settings.getEventWeights() ? Objects.requireNonNullElse(event.getEventWeight(), 1.0) : 1;
        values[events] = Double.isFinite(weight) ? valueOf(event) + 0f : Float.NaN;
        weights[events++] = (float) weight;
    }

    private float valueOf(Event event) {
        if (region == null) {
            return event.getImpactParameter() == null
                    ? Float.NaN
                    : event.getImpactParameter().floatValue();
        }
        try {
            return -analysis.multiplicity(event, region);
        } catch (VnstreamException rejectedWhenItIsAnalysed) {
            return Float.NaN;
        }
    }

    /** Ranks the events that have been added. Throws a {@link VnstreamException} if nothing tells them apart. */
    public void rank() {
        float[] sorted = Arrays.copyOf(values, events);
        Arrays.sort(sorted);
        int count = 0;
        for (float value : sorted) {
            if (Float.isFinite(value) && (count == 0 || value > sorted[count - 1])) {
                sorted[count++] = value;
            }
        }
        if (count < 2) {
            throw new VnstreamException(OPTION + " cannot rank these events, since no two differ in their "
                    + (region == null ? "impact parameter" : "multiplicity in " + region.name()));
        }
        distinct = Arrays.copyOf(sorted, count);
        centralities = new double[count];
        for (int event = 0; event < events; event++) {
            if (Float.isFinite(values[event])) {
                centralities[Arrays.binarySearch(distinct, values[event])] += weights[event];
            }
        }
        double total = Arrays.stream(centralities).sum();
        double before = 0;
        for (int i = 0; i < count; i++) {
            double own = centralities[i];
            // Negative weights could leave the range.
            centralities[i] = Math.max(0, Math.min(Math.nextDown(100f), 100 * (before + own / 2) / total));
            before += own;
        }
    }

    /** The events that have been added. */
    public int events() {
        return events;
    }

    /**
     * The centrality of an event, by the order in which the events were added. An invalid one counts as the least
     * central.
     */
    public double centrality(int event) {
        return centralities[
                Float.isFinite(values[event]) ? Arrays.binarySearch(distinct, values[event]) : distinct.length - 1];
    }

    /** The value of {@code --classes} that sorts these events as some edges of centrality do. */
    public String classes(List<Double> edges) {
        String variable = region == null ? IMPACT : region.equals(Region.ALL) ? "multiplicity" : region.name();
        return edges.stream()
                .map(this::edge)
                .distinct()
                .sorted()
                .map(edge ->
                        new BigDecimal(edge.toString()).stripTrailingZeros().toPlainString())
                .collect(Collectors.joining(",", variable + ":", ""));
    }

    /** The impact parameter from which on events have at least a centrality, or the multiplicity under which they do. */
    private float edge(double centrality) {
        int first = 0;
        while (first < distinct.length && (float) centralities[first] < (float) centrality) {
            first++;
        }
        if (first == 0 || first == distinct.length) {
            return (first == 0) == (region == null) ? 0 : FAR;
        }
        return region == null ? distinct[first] : 0 - distinct[first - 1];
    }
}
