package org.vnstream.analysis.observables;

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
import org.vnstream.analysis.event.AnalysedEvent;
import org.vnstream.analysis.results.Report;
import org.vnstream.analysis.results.Section;
import org.vnstream.analysis.statistics.Averages;
import org.vnstream.analysis.sums.Layout;
import org.vnstream.analysis.sums.ObservableSums;
import org.vnstream.avro.RunSettings;
import org.vnstream.schemas.VnstreamException;

/** The means over events of products of the fitted v_n, such as v2^2*v4. */
final class Products implements Observable {
    private static final List<String> PAPER = List.of("v2^2", "v2^2*v4", "v2^2*v3^2", "v2*v3", "v2^2*v3", "v2^2*v3*v4");
    private static final int MAX_NAMED = 32;
    private static final int MAX_LENGTH = 80;
    private static final Pattern FACTOR = Pattern.compile("\\s*[vV]([1-8])(?:\\s*\\^\\s*([1-8]))?\\s*");

    private final Layout layout = new Layout("products");
    private final List<Product> all = new ArrayList<>();

    /** The factors are indices among the fitted harmonics, each as often as its power. */
    private record Product(String name, List<Integer> factors, Averages moments) {}

    /** Those of the paper's six whose harmonics are fitted, and then the named ones. */
    Products(RunSettings settings) {
        List<String> named = settings.getProducts();
        List<Integer> harmonics = settings.getHarmonics();
        if (named.size() > MAX_NAMED) {
            throw new VnstreamException("at most " + MAX_NAMED + " products can be named, not " + named.size());
        }
        Set<SortedMap<Integer, Integer>> products = new LinkedHashSet<>();
        PAPER.stream()
                .map(Products::parse)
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
        for (SortedMap<Integer, Integer> powers : products) {
            List<Integer> factors = new ArrayList<>();
            powers.forEach((n, power) -> factors.addAll(Collections.nCopies(power, harmonics.indexOf(n))));
            String name = powers.entrySet().stream().map(Products::factorName).collect(Collectors.joining("*"));
            all.add(new Product(name, factors, new Averages(layout, 1, settings.getEventWeights())));
        }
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
    public Layout layout() {
        return layout;
    }

    @Override
    public void add(AnalysedEvent event, ObservableSums own) {
        double[] sums = own.only();
        for (Product product : all) {
            double value = 1;
            for (int index : product.factors) {
                value *= event.harmonics.get(index).v();
            }
            product.moments.add(sums, event.weight, value);
        }
    }

    @Override
    public void report(ObservableSums own, Report report) {
        double[] sums = own.only();
        Section section = report.under("Means of products").in("products");
        for (Product product : all) {
            section.valueIfKnown(
                    product.name, product.name, product.moments.means(sums).of(0));
        }
    }
}
