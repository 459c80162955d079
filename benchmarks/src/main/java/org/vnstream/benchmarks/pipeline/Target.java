package org.vnstream.benchmarks.pipeline;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.vnstream.benchmarks.Rows;

/**
 * What a figure must be, and should be, as a ratio to that of release 0.2.
 *
 * @param name with its unit
 * @param rising whether more is better
 */
record Target(String name, double must, double aim, boolean rising) {
    /** One figure of each side, measured one after the other. */
    record Pair(double today, double released) {
        double ratio() {
            return today / released;
        }
    }

    static Target atMost(String name, double must, double aim) {
        return new Target(name, must, aim, false);
    }

    static Target atLeast(String name, double must, double aim) {
        return new Target(name, must, aim, true);
    }

    /** Measures the two sides in turns, leaves out the first rounds, and prints and returns that with the median ratio. */
    <S> Pair measure(S today, S released, int warmUp, int rounds, ToDoubleFunction<S> figure) {
        List<Pair> pairs = new ArrayList<>();
        for (int round = 0; round < warmUp + rounds; round++) {
            pairs.add(new Pair(figure.applyAsDouble(today), figure.applyAsDouble(released)));
        }
        return print(pairs.subList(warmUp, pairs.size()));
    }

    Pair print(List<Pair> rounds) {
        List<Pair> sorted =
                rounds.stream().sorted(Comparator.comparingDouble(Pair::ratio)).toList();
        Pair median = sorted.get(sorted.size() / 2);
        Rows.print(
                "%s: %,.2f, and %,.2f in the release, ratio %.2f (%.2f to %.2f in %d); %s%s",
                name,
                median.today,
                median.released,
                median.ratio(),
                sorted.get(0).ratio(),
                sorted.get(sorted.size() - 1).ratio(),
                sorted.size(),
                rising ? Rows.atLeast(median.ratio(), must) : Rows.atMost(median.ratio(), must),
                aim == must ? "" : "; aim: " + aim);
        return median;
    }
}
