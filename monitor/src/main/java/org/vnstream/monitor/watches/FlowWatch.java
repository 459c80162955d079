package org.vnstream.monitor.watches;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.vnstream.analysis.event.AnalysedEvent;
import org.vnstream.analysis.observables.Observable;
import org.vnstream.analysis.sums.Cells;

/** The flow. A reference of format version 1 has only the mean of the fitted v_n, so that is kept in front of the squares. */
final class FlowWatch implements Watch {
    private final List<Integer> harmonics;
    private final FlowSquares squares;
    private final Tally means;

    FlowWatch(List<Integer> harmonics) {
        this.harmonics = harmonics;
        squares = new FlowSquares(harmonics);
        means = new Tally("fitted", 3 + 3 * harmonics.size()) {
            @Override
            public void add(AnalysedEvent event, Cells own) {
                double[] values = new double[harmonics.size()];
                Arrays.setAll(values, h -> event.harmonics.get(h).v());
                MeanWatch.addTo(own.only(), 1, values);
            }
        };
    }

    @Override
    public Spec spec() {
        return FlowSquares.SPEC;
    }

    @Override
    public List<Observable> observables() {
        return List.of(means, squares.observables().get(0));
    }

    @Override
    public double[] observe(Window window) {
        return DoubleStream.concat(Arrays.stream(means.cellOf(window)), Arrays.stream(squares.observe(window)))
                .toArray();
    }

    @Override
    public List<Deviation> compare(double[] seen, double[] base, double tolerance) {
        int front = means.layout.size();
        if (base.length > front) {
            return squares.compare(
                    Arrays.copyOfRange(seen, front, seen.length),
                    Arrays.copyOfRange(base, front, base.length),
                    tolerance);
        }
        List<Deviation> all = new ArrayList<>();
        for (int n : harmonics) {
            MeanWatch.shift(Arrays.copyOf(seen, front), base, 0, front, 3 + 3 * harmonics.indexOf(n))
                    .ifPresent(shift -> all.add(squares.deviation(
                            shift.relative(),
                            shift,
                            () -> Deviation.say(
                                    "The mean v%d has changed by %+.1f%%: it is %.4f against %.4f",
                                    n, 100 * shift.relative(), shift.seen(), shift.expected()))));
        }
        return all;
    }
}
