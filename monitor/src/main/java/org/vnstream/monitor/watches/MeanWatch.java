package org.vnstream.monitor.watches;

import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import org.vnstream.analysis.event.AnalysedEvent;
import org.vnstream.analysis.observables.Observable;
import org.vnstream.analysis.sums.ObservableSums;

/** Watches the weighted means of a few numbers per event. Each event is compared with the baseline of its own stratum. */
abstract class MeanWatch implements Watch {
    /** Under this many events a mean is too far from normal for a chance of one in a hundred million. */
    private static final int LEAST_EVENTS = 20;

    private static final int LEAST_IN_STRATUM = 5;

    /** A cell has n, Σw and Σw², and then Σwx, Σw²x and Σw²x² of each number. */
    private static final int HEAD = 3;

    private final Spec spec;
    private final int quantities;
    private final int cellSize;
    private final Tally tally;

    /** A mean over some events, and what the baseline gives for the same mix of events. */
    record Shift(double seen, double expected, double error, long events) {
        /** The same against the nearest value that lies between two multiples of the expected one. */
        Shift within(double oneFactor, double otherFactor) {
            double low = Math.min(oneFactor * expected, otherFactor * expected);
            double high = Math.max(oneFactor * expected, otherFactor * expected);
            return new Shift(seen, Math.max(low, Math.min(high, seen)), error, events);
        }

        double sigmas() {
            return (seen - expected) / error;
        }

        double relative() {
            return seen / expected - 1;
        }
    }

    MeanWatch(Spec spec, int quantities, boolean stratified) {
        this.spec = spec;
        this.quantities = quantities;
        cellSize = HEAD + 3 * quantities;
        tally = new Tally(spec.name(), cellSize) {
            @Override
            public void add(AnalysedEvent event, ObservableSums own) {
                double[] values = values(event);
                if (values.length > 0) {
                    addTo(own.bin(stratified ? Strata.keyOf(event) : Strata.NONE), weight(event), values);
                }
            }
        };
    }

    /** The event's numbers. Empty if it has none. */
    abstract double[] values(AnalysedEvent event);

    /**
     * An event's weight in the means. By default it is the multiplicity, since a mean over more particles is that much
     * more precise.
     */
    double weight(AnalysedEvent event) {
        return event.flow.multiplicity();
    }

    /** The change in the unit of the tolerances. */
    double size(Shift shift) {
        return shift.relative();
    }

    /** The shift that is left when a change of the acceptance has moved the mean as it predicts. */
    Shift beyond(DeclaredChange declared, Shift shift) {
        return shift;
    }

    /** The name of one of several quantities. */
    String nameOf(int quantity) {
        return "";
    }

    /** What has changed, without a full stop. */
    abstract String describe(int quantity, Shift shift);

    @Override
    public final Spec spec() {
        return spec;
    }

    @Override
    public List<Observable> observables() {
        return List.of(tally);
    }

    @Override
    public double[] observe(Window window) {
        NavigableMap<Integer, double[]> cells = window.sums().of(tally.layout).all();
        if (cells.isEmpty()) {
            return Vectors.NONE;
        }
        double[] vector = new double[1 + (Strata.indexOf(cells.lastKey()) + 1) * cellSize];
        vector[0] = (double) window.fitted();
        cells.forEach((key, cell) -> System.arraycopy(cell, 0, vector, 1 + Strata.indexOf(key) * cellSize, cellSize));
        return vector;
    }

    @Override
    public List<Deviation> compare(double[] seen, double[] base, double tolerance, DeclaredChange declared) {
        List<Deviation> all = new ArrayList<>();
        for (int q = 0; q < quantities; q++) {
            int quantity = q;
            shift(seen, base, q)
                    .map(shift -> beyond(declared, shift))
                    .ifPresent(shift -> all.add(deviation(this::size, shift, () -> describe(quantity, shift))
                            .of(nameOf(quantity))));
        }
        return all;
    }

    /** One quantity of some events against a baseline. */
    final Optional<Shift> shift(double[] seen, double[] base, int quantity) {
        return shift(seen, base, 1, cellSize, HEAD + 3 * quantity);
    }

    final Deviation deviation(ToDoubleFunction<Shift> size, Shift shift, Supplier<String> what) {
        Shift significant = new Shift(
                Math.max(0, shift.expected) + Deviation.SIGNIFICANT * shift.error,
                Math.max(0, shift.expected),
                shift.error,
                shift.events);
        return Deviation.normal(
                size.applyAsDouble(shift),
                Math.abs(size.applyAsDouble(significant)) / Deviation.SIGNIFICANT,
                shift.sigmas(),
                quantities,
                null,
                () -> Deviation.say(
                        "%s, over the last %d events (%.0f standard errors).",
                        what.get(), shift.events, Math.abs(shift.sigmas())));
    }

    static void addTo(double[] cell, double weight, double... values) {
        cell[0]++;
        cell[1] += weight;
        cell[2] += weight * weight;
        for (int q = 0; q < values.length; q++) {
            double term = weight * values[q];
            cell[HEAD + 3 * q] += term;
            cell[HEAD + 3 * q + 1] += weight * term;
            cell[HEAD + 3 * q + 2] += term * term;
        }
    }

    /**
     * Compares the cells from {@code first} on. The events' variance is the larger of the baseline's and of their own about
     * the baseline's mean, so that a few wild events are never significant. It is empty if the baseline lacks the kinds of most events.
     *
     * @param offset of the quantity within a cell
     */
    static Optional<Shift> shift(double[] seen, double[] base, int first, int cellSize, int offset) {
        double events = 0;
        double all = 0;
        double weight = 0;
        double sum = 0;
        double expected = 0;
        double ownVariance = 0;
        double usualVariance = 0;
        double baselineVariance = 0;
        for (int at = first; at + cellSize <= seen.length; at += cellSize) {
            all += seen[at];
            if (seen[at] > 0 && at + cellSize <= base.length && base[at] >= LEAST_IN_STRATUM) {
                double mean = base[at + offset] / base[at + 1];
                double scatter = squares(base, at, offset, mean) * base[at] / (base[at] - 1);
                events += seen[at];
                weight += seen[at + 1];
                sum += seen[at + offset];
                expected += seen[at + 1] * mean;
                ownVariance += squares(seen, at, offset, mean);
                usualVariance += scatter * seen[at + 2] / base[at + 2];
                baselineVariance += scatter * Math.pow(seen[at + 1] / base[at + 1], 2);
            }
        }
        // A constant has no variance but that of rounding, and has not moved.
        double error = Math.sqrt(Math.max(ownVariance, usualVariance) + baselineVariance) + 1e-9 * Math.abs(expected);
        return events < Math.max(LEAST_EVENTS, all / 2)
                ? Optional.empty()
                : Optional.of(new Shift(sum / weight, expected / weight, error / weight, Math.round(events)));
    }

    /** Σ w² (x − mean)². */
    private static double squares(double[] vector, int at, int offset, double mean) {
        return Math.max(0, vector[at + offset + 2] - 2 * mean * vector[at + offset + 1] + mean * mean * vector[at + 2]);
    }
}
