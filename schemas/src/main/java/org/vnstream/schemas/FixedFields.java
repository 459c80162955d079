package org.vnstream.schemas;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecordBase;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.Axis;
import org.vnstream.avro.Estimate;
import org.vnstream.avro.FlowBin;
import org.vnstream.avro.HarmonicSummary;
import org.vnstream.avro.Result;
import org.vnstream.avro.Summary;

/**
 * The adapter between named results and the fields that a summary has for some of them. {@link #add} stores v_2{2} in
 * the field {@code cumulant2} of the second harmonic, where consumers read it, and v_2{6}, which has no field, in the
 * list {@code results}. {@link #results} gives both back alike, whichever release wrote the summary.
 */
public final class FixedFields {
    /** How a field holds its result. */
    private enum Form {
        /** A number, with its error in the field of the same name and "Error", if there is one. */
        NUMBER,
        ESTIMATE,
        /** A series, as a list of {@link FlowBin}. */
        BINS,
        /** A whole group of results, as a map from their names to estimates. */
        GROUP
    }

    /** A field stores only numbers, so the heading, the label and the axis' title of its result are given here. */
    private static final class Field {
        final String name;
        final boolean ofHarmonic;
        final Form form;
        final String title;
        final String label;
        final String axis;

        /** The places of the value and of its error in their record. That of an error without a field is −1. */
        final int position;

        final int errorPosition;

        Field(String name, boolean ofHarmonic, Form form, String title, String label, String axis) {
            this.name = name;
            this.ofHarmonic = ofHarmonic;
            this.form = form;
            this.title = title;
            this.label = label;
            this.axis = axis;
            Schema owner = ofHarmonic ? HarmonicSummary.getClassSchema() : Summary.getClassSchema();
            Schema.Field error = owner.getField(name + "Error");
            position = owner.getField(name).pos();
            errorPosition = error == null ? -1 : error.pos();
        }

        /** Whether a result that has this field's name, as its group or else as its own, also has its shape. */
        boolean fits(Result result) {
            return result.getAbsent() == null
                    && (form == Form.GROUP) != result.getGroup().isEmpty()
                    && ofHarmonic == (result.getN() != null)
                    && result.getAxes().size() == (form == Form.BINS ? 1 : 0);
        }
    }

    private static final List<Field> FIELDS = List.of(
            new Field("meanMultiplicity", false, Form.NUMBER, "Multiplicity", "mean multiplicity", ""),
            new Field("mean", true, Form.NUMBER, "Flow", "MLE mean", ""),
            new Field("rms", true, Form.NUMBER, "Flow", "MLE rms", ""),
            new Field("cumulant2", true, Form.NUMBER, "Flow", "v_n{2}", ""),
            new Field("cumulant4", true, Form.NUMBER, "Flow", "v_n{4}", ""),
            new Field("subevent", true, Form.NUMBER, "Flow", "sub-events", ""),
            new Field("resolution", true, Form.NUMBER, "Flow vectors", "plane resolution", ""),
            new Field("variance", true, Form.NUMBER, "Flow vectors", "variance of fitted v_n", ""),
            new Field("meanX", true, Form.ESTIMATE, "Flow vectors", "mean x of fitted v_n", ""),
            new Field("meanY", true, Form.ESTIMATE, "Flow vectors", "mean y of fitted v_n", ""),
            new Field("byPt", true, Form.BINS, "Differential flow", "v_n", "pt (GeV)"),
            new Field("byEta", true, Form.BINS, "Differential flow", "v_n", "eta"),
            new Field("correlations", false, Form.GROUP, "Correlations", "", ""),
            new Field("products", false, Form.GROUP, "Means of products", "", ""));

    private static final Map<String, Field> BY_NAME =
            FIELDS.stream().collect(Collectors.toMap(field -> field.name, field -> field));

    private FixedFields() {}

    /** Stores a result once: in its field if it has one, and otherwise in the list, as is every reason for a missing value. */
    public static void add(Summary summary, Result result) {
        Field field = BY_NAME.get(result.getGroup().isEmpty() ? result.getName() : result.getGroup());
        if (field != null && field.fits(result)) {
            write(field, field.ofHarmonic ? harmonic(summary, result.getN()) : summary, result);
            return;
        }
        if (summary.getResults() == null) {
            summary.setResults(new ArrayList<>());
        }
        summary.getResults().add(result);
    }

    /** Every result of a summary: those in its fields, and then those in its list. */
    public static List<Result> results(Summary summary) {
        List<Result> results = new ArrayList<>();
        for (Field field : FIELDS) {
            if (field.ofHarmonic) {
                summary.getHarmonics().forEach(harmonic -> read(field, harmonic, harmonic.getN(), results));
            } else {
                read(field, summary, null, results);
            }
        }
        results.addAll(Objects.requireNonNullElse(summary.getResults(), List.of()));
        return results;
    }

    /** The summary's entry for order n, which is added if it is new. */
    public static HarmonicSummary harmonic(Summary summary, int n) {
        for (HarmonicSummary harmonic : summary.getHarmonics()) {
            if (harmonic.getN() == n) {
                return harmonic;
            }
        }
        HarmonicSummary added = new HarmonicSummary();
        added.setN(n);
        summary.getHarmonics().add(added);
        return added;
    }

    private static void write(Field field, SpecificRecordBase owner, Result result) {
        if (field.form == Form.BINS) {
            owner.put(field.position, bins(result));
            return;
        }
        Double value = result.getValues().get(0);
        Double error = result.getErrors().get(0);
        if (value == null) {
            return;
        }
        if (field.form == Form.ESTIMATE) {
            owner.put(field.position, new Estimate(value, error));
        } else if (field.form == Form.GROUP) {
            if (owner.get(field.position) == null) {
                owner.put(field.position, new LinkedHashMap<>());
            }
            FixedFields.<Map<String, Estimate>>get(owner, field).put(result.getName(), new Estimate(value, error));
        } else {
            owner.put(field.position, value);
            if (field.errorPosition >= 0) {
                owner.put(field.errorPosition, error);
            }
        }
    }

    /** A series in the form that the fields {@code byPt} and {@code byEta} have. */
    public static List<FlowBin> bins(Result series) {
        List<Double> edges = series.getAxes().get(0).getEdges();
        List<FlowBin> bins = new ArrayList<>(edges.size());
        for (int i = 0; i < series.getValues().size(); i++) {
            bins.add(new FlowBin(
                    edges.get(i),
                    edges.get(i + 1),
                    series.getValues().get(i),
                    series.getErrors().get(i)));
        }
        return bins;
    }

    private static void read(Field field, SpecificRecordBase owner, @Nullable Integer n, List<Result> results) {
        if (owner.get(field.position) == null) {
            return;
        }
        switch (field.form) {
            case NUMBER -> {
                Double error = field.errorPosition >= 0 ? (Double) owner.get(field.errorPosition) : null;
                results.add(value("", n, field.name, field.title, field.label, new Estimate(get(owner, field), error)));
            }
            case ESTIMATE -> results.add(value("", n, field.name, field.title, field.label, get(owner, field)));
            // Avro keeps no order in a map.
            case GROUP ->
                new TreeMap<>(FixedFields.<Map<String, Estimate>>get(owner, field))
                        .forEach((name, one) -> results.add(value(field.name, n, name, field.title, name, one)));
            case BINS -> results.add(series(field, n, get(owner, field)));
        }
    }

    private static Result value(
            String group, @Nullable Integer n, String name, String title, String label, Estimate one) {
        List<@Nullable Double> error = Collections.singletonList(one.getError());
        return new Result(group, n, name, title, label, List.of(), false, List.of(one.getValue()), error, null);
    }

    private static Result series(Field field, @Nullable Integer n, List<FlowBin> bins) {
        List<Double> edges = new ArrayList<>(bins.size() + 1);
        List<@Nullable Double> values = new ArrayList<>(bins.size());
        List<@Nullable Double> errors = new ArrayList<>(bins.size());
        for (FlowBin bin : bins) {
            if (edges.isEmpty()) {
                edges.add(bin.getLow());
            }
            edges.add(bin.getHigh());
            values.add(bin.getV());
            errors.add(bin.getError());
        }
        List<Axis> axes = List.of(new Axis(field.axis, edges));
        return new Result("", n, field.name, field.title, field.label, axes, false, values, errors, null);
    }

    /** The field's form tells its type. */
    @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
    private static <T> T get(SpecificRecordBase owner, Field field) {
        return (T) owner.get(field.position);
    }
}
