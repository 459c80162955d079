package org.vnstream.monitor.checks;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.vnstream.monitor.watches.Deviation;
import org.vnstream.monitor.watches.Watches;

/**
 * How small a change a check can see.
 *
 * @param errors by quantity, the error of the span that knows it best
 * @param tolerance smaller changes than this are passed over anyway
 */
record Resolution(Map<String, Double> errors, double tolerance) {
    static Resolution of(List<Finding> findings, double tolerance) {
        Map<String, Double> errors = new LinkedHashMap<>();
        findings.stream()
                .map(Finding::deviation)
                .filter(deviation -> deviation.error() > 0)
                .forEach(deviation -> errors.merge(deviation.quantity(), deviation.error(), Math::min));
        return new Resolution(errors, tolerance < Watches.NEVER ? tolerance : 0);
    }

    double worstError() {
        return errors.values().stream().reduce(0.0, Math::max);
    }

    /** The smallest change that it can see in every quantity. */
    double worst() {
        return visible(worstError());
    }

    /**
     * A sentence on the smallest visible change, with a space before it. It is empty for a share that is held against a
     * limit.
     */
    String sentence(String unit) {
        return errors.isEmpty()
                ? ""
                : errors.entrySet().stream()
                        .map(one -> amount(visible(one.getValue()), unit)
                                + (one.getKey().isEmpty() ? "" : " in " + one.getKey()))
                        .collect(Collectors.joining(", ", " It can see a change of ", "."));
    }

    private double visible(double error) {
        return Math.max(tolerance, Deviation.SIGNIFICANT * error);
    }

    private static String amount(double size, String unit) {
        return unit.isEmpty()
                ? Deviation.say(size < 0.1 ? "%.1f%%" : "%.0f%%", 100 * size)
                : Deviation.say("%.1f %s", size, unit);
    }
}
