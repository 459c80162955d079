package org.vnstream.monitor.watches;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.vnstream.analysis.event.AnalysedEvent;
import org.vnstream.analysis.observables.Observable;
import org.vnstream.analysis.sums.ObservableSums;

/** The flow. A reference of format version 1 has only the mean of the fitted v_n, so that is kept in front of the squares. */
final class FlowWatch implements Watch {
    /** Room for the noise of one window's mean flow vector, and for the terms of higher order. */
    private static final double MARGIN = 1.25;

    private final List<Integer> harmonics;
    private final CalibrationWatch vectors;
    private final FlowSquares squares;
    private final Tally means;

    FlowWatch(List<Integer> harmonics, CalibrationWatch vectors) {
        this.vectors = vectors;
        this.harmonics = harmonics;
        squares = new FlowSquares(harmonics);
        means = new Tally("fitted", 3 + 3 * harmonics.size()) {
            @Override
            public void add(AnalysedEvent event, ObservableSums own) {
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
    public List<Deviation> compare(double[] seen, double[] base, double tolerance, DeclaredChange declared) {
        int front = means.layout.size();
        if (base.length > front) {
            return squares.compare(
                    Arrays.copyOfRange(seen, front, seen.length),
                    Arrays.copyOfRange(base, front, base.length),
                    tolerance,
                    declared);
        }
        List<Deviation> all = new ArrayList<>();
        for (int n : harmonics) {
            MeanWatch.shift(Arrays.copyOf(seen, front), base, 0, front, 3 + 3 * harmonics.indexOf(n))
                    .ifPresent(shift -> all.add(squares.deviation(
                                    MeanWatch.Shift::relative,
                                    shift,
                                    () -> Deviation.say(
                                            "The mean v%d has changed by %+.1f%%: it is %.4f against %.4f",
                                            n, 100 * shift.relative(), shift.seen(), shift.expected()))
                            .of("v" + n)));
        }
        return all;
    }

    /**
     * A hole adds the square of its mean flow vector a_n to v_n². It also mixes in the other harmonics, each by up to
     * 2 a² v_m².
     */
    @Override
    public double explained(Deviation deviation, Cause cause, Window window, double[] base) {
        int front = means.layout.size();
        if (!List.of(MapWatch.NAME, CalibrationWatch.NAME).contains(cause.check()) || base.length <= front) {
            return Watch.super.explained(deviation, cause, window, base);
        }
        double[] usual = Arrays.copyOfRange(base, front, base.length);
        double[] seen = squares.observe(window);
        double[] flow = new double[harmonics.size()];
        Arrays.setAll(
                flow,
                h -> squares.shift(seen, usual, h)
                        .map(shift -> Math.max(0, shift.expected()))
                        .orElse(0.0));
        double[] holes = vectors.squaredVectors(window);
        int h = harmonics.indexOf(Integer.valueOf(deviation.quantity().substring(1)));
        double mixed = 2
                * Arrays.stream(holes).max().orElseThrow()
                * Arrays.stream(flow).sum();
        return squares.size(new MeanWatch.Shift(flow[h] + MARGIN * holes[h] + mixed, flow[h], 1, 0));
    }
}
