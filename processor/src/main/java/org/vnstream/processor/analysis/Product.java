package org.vnstream.processor.analysis;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.vnstream.estimator.ensemble.Comoments;
import org.vnstream.schemas.VnstreamException;

/** The mean over events of a product of the fitted v_n, such as v2^2*v4. */
final class Product implements Statistic {
    private static final List<String> PAPER = List.of("v2^2", "v2^2*v4", "v2^2*v3^2", "v2*v3", "v2^2*v3", "v2^2*v3*v4");
    private static final int MAX_NAMED = 32;
    private static final int MAX_LENGTH = 80;
    private static final Pattern FACTOR = Pattern.compile("\\s*[vV]([1-8])(?:\\s*\\^\\s*([1-8]))?\\s*");

    private final String name;

    /** Indices among the fitted harmonics, each as often as its power. */
    private final int[] factors;

    private final Comoments moments;

    private Product(Layout layout, SortedMap<Integer, Integer> powers, List<Integer> harmonics) {
        name = powers.entrySet().stream().map(Product::factorName).collect(Collectors.joining("*"));
        List<Integer> indices = new ArrayList<>();
        powers.forEach((n, power) -> indices.addAll(Collections.nCopies(power, harmonics.indexOf(n))));
        factors = indices.stream().mapToInt(Integer::intValue).toArray();
        moments = layout.comoments(1);
    }

    /** Those of the paper's six whose harmonics are fitted, and then the named ones. */
    static List<Product> all(Layout layout, List<String> named, List<Integer> harmonics) {
        if (named.size() > MAX_NAMED) {
            throw new VnstreamException("at most " + MAX_NAMED + " products can be named, not " + named.size());
        }
        Set<SortedMap<Integer, Integer>> products = new LinkedHashSet<>();
        PAPER.stream()
                .map(Product::parse)
                .filter(powers -> harmonics.containsAll(powers.keySet()))
                .forEach(products::add);
        for (String text : named) {
            SortedMap<Integer, Integer> powers = parse(text);
            if (!harmonics.containsAll(powers.keySet())) {
                throw new VnstreamException(
                        "the product " + text + " needs a harmonic that is not among the fitted " + harmonics);
            }
            products.add(powers);
        }
        List<Product> all = new ArrayList<>();
        products.forEach(powers -> all.add(new Product(layout, powers, harmonics)));
        return all;
    }

    private static SortedMap<Integer, Integer> parse(String text) {
        if (text.length() > MAX_LENGTH) {
            throw new VnstreamException("a product can have at most " + MAX_LENGTH + " characters");
        }
        SortedMap<Integer, Integer> powers = new TreeMap<>();
        for (String factor : text.split("\\*", -1)) {
            Matcher match = FACTOR.matcher(factor);
            if (!match.matches()) {
                throw new VnstreamException(
                        "'" + text + "' is not a product like v2^2*v4, with orders and powers from 1 to 8");
            }
            int power = match.group(2) == null ? 1 : Integer.parseInt(match.group(2));
            powers.merge(Integer.valueOf(match.group(1)), power, Integer::sum);
        }
        return powers;
    }

    private static String factorName(Map.Entry<Integer, Integer> factor) {
        return "v" + factor.getKey() + (factor.getValue() == 1 ? "" : "^" + factor.getValue());
    }

    @Override
    public void add(AnalysedEvent event, double[] sums) {
        double product = 1;
        for (int index : factors) {
            product *= event.harmonics.get(index).v();
        }
        moments.add(sums, product);
    }

    @Override
    public void report(double[] sums, Report report) {
        report.summary.getProducts().put(name, Report.estimate(moments.mean(sums, 0), moments.error(sums, 1)));
    }
}
