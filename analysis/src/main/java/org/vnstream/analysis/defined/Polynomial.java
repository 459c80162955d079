package org.vnstream.analysis.defined;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A sum of products of correlators.
 *
 * @param terms the factor of each product. A product is the ascending list of its correlators' places in the run, each
 *     as often as its power
 */
record Polynomial(Map<List<Integer>, Double> terms) implements Formula {
    static Polynomial constant(double value) {
        return new Polynomial(Map.of(List.of(), value));
    }

    static Polynomial of(int correlator) {
        return new Polynomial(Map.of(List.of(correlator), 1.0));
    }

    int degree() {
        return terms.keySet().stream().mapToInt(List::size).max().orElse(0);
    }

    /** The term without a correlator. */
    double constant() {
        return terms.getOrDefault(List.of(), 0.0);
    }

    SortedSet<Integer> correlators() {
        return terms.keySet().stream().flatMap(List::stream).collect(Collectors.toCollection(TreeSet::new));
    }

    Polynomial plus(double factor, Polynomial other) {
        Map<List<Integer>, Double> sum = new LinkedHashMap<>(terms);
        other.terms.forEach((product, own) -> sum.merge(product, factor * own, Double::sum));
        return new Polynomial(sum);
    }

    Polynomial times(Polynomial other) {
        Map<List<Integer>, Double> all = new LinkedHashMap<>();
        terms.forEach((left, a) -> other.terms.forEach((right, b) ->
                all.merge(Stream.concat(left.stream(), right.stream()).sorted().toList(), a * b, Double::sum)));
        return new Polynomial(all);
    }

    Polynomial derivativeBy(int correlator) {
        Map<List<Integer>, Double> slopes = new LinkedHashMap<>();
        terms.forEach((product, factor) -> {
            List<Integer> rest = new ArrayList<>(product);
            if (rest.remove(Integer.valueOf(correlator))) {
                slopes.put(rest, factor * Collections.frequency(product, correlator));
            }
        });
        return new Polynomial(slopes);
    }
}
