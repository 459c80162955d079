package org.vnstream.analysis.results;

import java.util.ArrayList;
import java.util.Collections;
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

    /** For results of the same group and harmonic that are shown under another heading. */
    public Section under(String heading) {
        return new Section(report, heading, group, n);
    }

    /** For results of one harmonic. */
    public Section of(int order) {
        return new Section(report, title, group, order);
    }

    public void value(String name, String label, double value, double error) {
        List<@Nullable Double> values = Collections.singletonList(Report.finite(value));
        List<@Nullable Double> errors = Collections.singletonList(Report.errorOf(value, error));
        report.add(new Result(group, n, name, title, label, List.of(), false, values, errors, null));
    }

    /** The same, or else that it has too few events. */
    public void value(String name, String label, Measured value) {
        if (Double.isFinite(value.value())) {
            value(name, label, value.value(), value.error());
        } else {
            missing(name, label, Report.TOO_FEW);
        }
    }

    /** The root of a measured square, such as v_n from v_n², or else why there is none. */
    public void root(String name, String label, Measured square) {
        Measured root = square.root(2);
        if (!Double.isFinite(root.value()) && square.value() < 0) {
            missing(name, label, "Its square came out negative, as noise can make a small one.");
        } else {
            value(name, label, root);
        }
    }

    /** The same as a value, but passed over without a reason if it is not a number. */
    public void valueIfKnown(String name, String label, Measured value) {
        if (Double.isFinite(value.value())) {
            value(name, label, value.value(), value.error());
        }
    }

    /** Says why there is no value. */
    public void missing(String name, String label, String reason) {
        report.add(new Result(group, n, name, title, label, List.of(), false, List.of(), List.of(), reason));
    }

    /** A value in each bin of an axis. */
    public void series(String name, String label, Axis axis, double[] values, double[] errors) {
        add(name, label, List.of(axis), false, values, errors);
    }

    public void series(String name, String label, Axis axis, List<Measured> values) {
        double[] numbers = new double[values.size()];
        double[] errors = new double[numbers.length];
        for (int i = 0; i < numbers.length; i++) {
            numbers[i] = values.get(i).value();
            errors[i] = values.get(i).error();
        }
        series(name, label, axis, numbers, errors);
    }

    /** Entries in each bin of an axis. */
    public void histogram(String name, String label, Axis axis, double[] counts, double[] errors) {
        add(name, label, List.of(axis), true, counts, errors);
    }

    /** A value in each bin of two axes, the second running fastest. */
    public void map(String name, String label, Axis rows, Axis columns, double[] values, double[] errors) {
        add(name, label, List.of(rows, columns), false, values, errors);
    }

    private void add(String name, String label, List<Axis> axes, boolean histogram, double[] values, double[] errors) {
        List<@Nullable Double> finiteValues = new ArrayList<>(values.length);
        List<@Nullable Double> finiteErrors = new ArrayList<>(values.length);
        for (int i = 0; i < values.length; i++) {
            finiteValues.add(Report.finite(values[i]));
            finiteErrors.add(Report.errorOf(values[i], errors[i]));
        }
        report.add(new Result(group, n, name, title, label, axes, histogram, finiteValues, finiteErrors, null));
    }
}
