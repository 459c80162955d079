package org.vnstream.analysis.results;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.vnstream.analysis.statistics.Measured;
import org.vnstream.avro.Axis;
import org.vnstream.avro.Result;

/**
 * Takes named results, which every output then shows. A name is the result's field in JSON, and a label is what people
 * see. A number that is not finite is left out.
 */
public record Section(
        Report report, String title, String group, @Nullable Integer n) {
    /** For results that stand, in JSON, under these names joined by dots. */
    public Section in(String path) {
        return new Section(report, title, path, n);
    }

    /** For results of one harmonic. */
    public Section of(int order) {
        return new Section(report, title, group, order);
    }

    public void value(String name, String label, double value, double error) {
        add(name, label, List.of(), new double[] {value}, new double[] {error});
    }

    /** The same, or else that it has too few events. */
    public void value(String name, String label, Measured value) {
        if (Double.isFinite(value.value())) {
            value(name, label, value.value(), value.error());
        } else {
            missing(name, label, Report.TOO_FEW);
        }
    }

    /** Says why there is no value. The name may be that of a field of the summary. */
    public void missing(String name, String label, String reason) {
        add(name, label, List.of(), new double[0], new double[0]).setAbsent(reason);
    }

    /** A value in each bin of an axis. */
    public void series(String name, String label, Axis axis, double[] values, double[] errors) {
        add(name, label, List.of(axis), values, errors);
    }

    public void series(String name, String label, Axis axis, List<Measured> values) {
        series(
                name,
                label,
                axis,
                values.stream().mapToDouble(Measured::value).toArray(),
                values.stream().mapToDouble(Measured::error).toArray());
    }

    /** Entries in each bin of an axis. */
    public void histogram(String name, String label, Axis axis, double[] counts, double[] errors) {
        add(name, label, List.of(axis), counts, errors).setHistogram(true);
    }

    /** A value in each bin of two axes, the second running fastest. */
    public void map(String name, String label, Axis rows, Axis columns, double[] values, double[] errors) {
        add(name, label, List.of(rows, columns), values, errors);
    }

    private Result add(String name, String label, List<Axis> axes, double[] values, double[] errors) {
        List<@Nullable Double> finiteValues = new ArrayList<>(values.length);
        List<@Nullable Double> finiteErrors = new ArrayList<>(values.length);
        for (int i = 0; i < values.length; i++) {
            finiteValues.add(Report.finite(values[i]));
            finiteErrors.add(Report.errorOf(values[i], errors[i]));
        }
        Result result = new Result(group, n, name, title, label, axes, false, finiteValues, finiteErrors, null);
        report.add(result);
        return result;
    }
}
