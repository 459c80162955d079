package org.vnstream.app.paper;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.vnstream.app.paper.Chart.Series;
import org.vnstream.app.paper.Chart.Style;
import org.vnstream.estimator.Acceptance;
import org.vnstream.estimator.Azimuth;
import org.vnstream.estimator.FitSettings;
import org.vnstream.estimator.FlowFit;
import org.vnstream.estimator.FlowFitter;
import org.vnstream.estimator.Likelihood;
import org.vnstream.producer.simulation.SimulationSettings;

/** The paper's Figures 1 to 5. */
final class Figures {
    private static final String PERFECT = "Perfect detector";
    private static final String WEIGHTED = "Weighted";

    /** A product of the v_n of these orders, and the correlator that measures it, if one does. */
    private record Product(String name, String truth, List<Integer> factors, List<Integer> correlator) {
        double of(FlowFit fit) {
            return factors.stream().mapToDouble(n -> fit.harmonic(n).v()).reduce(1, (a, b) -> a * b);
        }
    }

    private static final List<Product> PRODUCTS = List.of(
            new Product("v2²", "0.04", List.of(2, 2), List.of(-2, 2)),
            new Product("v2² v4", "0.01", List.of(2, 2, 4), List.of(-2, -2, 4)),
            new Product("v2² v3²", "0.000256", List.of(2, 2, 3, 3), List.of(-3, -2, 2, 3)),
            new Product("v2 v3", "0.016", List.of(2, 3), List.of()),
            new Product("v2² v3", "0.0032", List.of(2, 2, 3), List.of()),
            new Product("v2² v3 v4", "0.0008", List.of(2, 2, 3, 4), List.of()));

    private Figures() {}

    static Section scatter(SplittableRandom seeds) {
        List<FlowFit> fits = fits(
                        SimulationSettings.builder()
                                .events(500)
                                .multiplicity(50, 5000)
                                .seed(seeds.nextLong()),
                        Ensemble.FULL)
                .stream()
                .filter(fit -> fit.status().isFitted())
                .sorted(Comparator.comparingInt(FlowFit::multiplicity))
                .toList();
        List<Chart> charts = new ArrayList<>();
        for (int n : List.of(2, 3)) {
            charts.add(new Chart(
                    "v" + n + "² of each event",
                    "multiplicity",
                    "v" + n + "²",
                    Chart.boxed(Ensemble.values(fits, FlowFit::multiplicity)),
                    List.of(),
                    List.of(
                            Series.of(
                                    "Two-particle",
                                    Style.POINTS,
                                    Ensemble.values(fits, fit -> Ensemble.twoParticle(fit, n))),
                            Series.of(
                                    "MLE",
                                    Style.POINTS,
                                    Ensemble.values(
                                            fits,
                                            fit -> Math.pow(fit.harmonic(n).v(), 2))))));
        }
        return new Section(
                "figure-1",
                "Figure 1: each event's estimate against multiplicity",
                "500 events of 50 to 5000 particles, with the full fit. The true values are 0.04 and 0.0064. A two-particle"
                        + " estimate can be negative. The MLE cannot, which is why it is biased upward.",
                List.of(),
                charts);
    }

    private static List<FlowFit> fits(SimulationSettings.Builder simulation, FitSettings settings) {
        return Ensemble.each(simulation, new FlowFitter(settings)::fit);
    }

    /** The figure of this number, of angles and products, and the next, of distributions. */
    static List<Section> acceptance(int number, String name, Acceptance detector, SplittableRandom seeds) {
        long seed = seeds.nextLong();
        SimulationSettings.Builder perfect = SimulationSettings.builder()
                .events(Ensemble.EVENTS)
                .tiedPlanes(true)
                .seed(seed);
        SimulationSettings.Builder lossy = SimulationSettings.builder()
                .events(Ensemble.EVENTS)
                .tiedPlanes(true)
                .seed(seed)
                .detector(detector);
        Map<String, List<FlowFit>> cases = new LinkedHashMap<>();
        List<FlowFit> ideal = fits(perfect, Ensemble.FULL);
        List<FlowFit> weighted = fits(lossy, Ensemble.FULL.withAcceptance(detector, Likelihood.WEIGHTED));
        cases.put(PERFECT, ideal);
        cases.put("Not corrected", fits(lossy, Ensemble.FULL));
        cases.put(WEIGHTED, weighted);
        cases.put("Conditional", fits(lossy, Ensemble.FULL.withAcceptance(detector, Likelihood.CONDITIONAL)));

        Chart.Bins angles = new Chart.Bins(72, Azimuth.TURN);
        Chart azimuths = new Chart(
                "Particles seen",
                "φ (rad)",
                "particles per event and radian",
                angles.centres(),
                List.of(),
                List.of(azimuths(PERFECT, perfect, angles), azimuths("With " + name, lossy, angles)));
        return List.of(
                new Section(
                        "figure-" + number,
                        "Figure " + number + ": products of harmonics with the acceptance " + name,
                        Ensemble.EVENTS
                                + " events of 1000 emitted particles, with Ψ4 = Ψ2 as the paper's correlators need,"
                                + " and the full fit. The printed values are the true ones, which the paper says that its"
                                + " weighted fit recovers.",
                        productRows(ideal, weighted),
                        List.of(azimuths, productChart(cases))),
                new Section(
                        "figure-" + (number + 1),
                        "Figure " + (number + 1) + ": each event's v2 and v3 with the acceptance " + name,
                        "The same events. A correction restores the centre of a distribution. It cannot restore the lost"
                                + " particles, so the distribution stays a little wider.",
                        List.of(),
                        List.of(distribution(cases, 2, 0.4), distribution(cases, 3, 0.25))));
    }

    private static Series azimuths(String label, SimulationSettings.Builder simulation, Chart.Bins bins) {
        double[] histogram = new double[bins.count()];
        Ensemble.each(simulation, particles -> {
            bins.fill(
                    histogram,
                    IntStream.range(0, particles.size())
                            .mapToDouble(particles::phi)
                            .toArray(),
                    1.0 / Ensemble.EVENTS);
            return particles.size();
        });
        return Series.of(label, Style.LINE, histogram);
    }

    private static List<Row> productRows(List<FlowFit> ideal, List<FlowFit> weighted) {
        List<Row> rows = new ArrayList<>();
        for (Product product : PRODUCTS) {
            rows.add(Row.ofExact(
                            product.name + ", weighted MLE",
                            product.truth,
                            Measured.mean(Ensemble.values(weighted, product::of)))
                    .ifItDiffers("Noise biases a product of fitted lengths, with a perfect detector too."));
            rows.add(Row.extra(
                    product.name + ", MLE, perfect detector", Measured.mean(Ensemble.values(ideal, product::of)), ""));
            int[] orders =
                    product.correlator.stream().mapToInt(Integer::intValue).toArray();
            if (orders.length > 0) {
                double[] correlators = Ensemble.values(
                        weighted, fit -> fit.qVectors().orElseThrow().correlator(orders));
                rows.add(Row.ofExact(product.name + ", weighted Q-vectors", product.truth, Measured.mean(correlators)));
            }
        }
        return rows;
    }

    private static Chart productChart(Map<String, List<FlowFit>> cases) {
        List<Series> series = new ArrayList<>();
        cases.forEach((label, fits) -> {
            List<Measured> ratios = PRODUCTS.stream()
                    .map(p -> Measured.mean(Ensemble.values(fits, fit -> p.of(fit) / Double.parseDouble(p.truth))))
                    .toList();
            series.add(new Series(
                    label,
                    Style.POINTS,
                    ratios.stream().map(Measured::value).toList(),
                    ratios.stream().map(Measured::error).toList()));
        });
        return new Chart(
                "Products of the fitted v_n",
                "product",
                "mean / true value",
                IntStream.range(0, PRODUCTS.size()).asDoubleStream().boxed().toList(),
                PRODUCTS.stream().map(Product::name).toList(),
                series);
    }

    private static Chart distribution(Map<String, List<FlowFit>> cases, int n, double high) {
        Chart.Bins bins = new Chart.Bins(40, high);
        List<Series> series = new ArrayList<>();
        cases.forEach((label, fits) -> series.add(
                bins.density(label, Ensemble.values(fits, fit -> fit.harmonic(n).v()))));
        return new Chart("Fitted v" + n, "v" + n, "probability density", bins.centres(), List.of(), series);
    }
}
