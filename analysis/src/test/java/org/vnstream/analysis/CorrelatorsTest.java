package org.vnstream.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.vnstream.analysis.correlators.Subset;
import org.vnstream.analysis.correlators.Tracks;
import org.vnstream.analysis.detector.Acceptances;
import org.vnstream.analysis.event.EventAnalysis;
import org.vnstream.avro.AcceptanceKind;
import org.vnstream.avro.AcceptanceSpec;
import org.vnstream.avro.Event;
import org.vnstream.avro.LikelihoodKind;
import org.vnstream.avro.Range;
import org.vnstream.avro.RegionSpec;
import org.vnstream.avro.Result;
import org.vnstream.avro.RunSettings;
import org.vnstream.avro.Sector;
import org.vnstream.avro.Summary;
import org.vnstream.estimator.Acceptance;
import org.vnstream.estimator.Particles;
import org.vnstream.schemas.Defaults;

/** The sums over distinct tracks, against slow forms that share no code with them. */
class CorrelatorsTest {
    private static final double TURN = 2 * Math.PI;
    private static final List<Sector> HOLED = List.of(
            new Sector(0.0, TURN / 8, 1.0),
            new Sector(TURN / 8, TURN / 4, 0.0),
            new Sector(TURN / 4, TURN / 2, 1.0),
            new Sector(TURN / 2, 5 * TURN / 8, 0.5),
            new Sector(5 * TURN / 8, TURN, 1.0));
    private static final AcceptanceSpec TABLE = new AcceptanceSpec(AcceptanceKind.TABLE, HOLED);

    private final List<Map<Integer, Complex>> h = new ArrayList<>();

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void everySumOfPairsEqualsNestedLoops(boolean holed) {
        Event event = event(particles(holed, 8), holed);
        EventAnalysis analysis = new EventAnalysis(settings(holed)
                .setRegions(List.of(inEta("a", 0, 5), inEta("b", 3, 8)))
                .build());
        for (int n : new int[] {0, 2, 4}) {

            analysis.products.add(n, n);
            analysis.products.addBinned(n, -n);
        }

        Tracks tracks = analysis.analyse(event).tracks;
        Subset a = tracks.in(analysis.regions.named("a", ""));
        Subset b = tracks.in(analysis.regions.named("b", ""));
        IntPredicate any = track -> true;

        for (int n : new int[] {0, 2, 4}) {
            assertSum(tracks.pairs(n), List.of(any, any), n, -n);

            assertSum(a.pairsWith(b, n), List.of(track -> track < 5, track -> track >= 3), n, -n);
            assertSum(a.square(n).re(), List.of(track -> track < 5, track -> track < 5), n, n);
            assertSum(
                    a.pairsWith(b, n, analysis.regions.binnings().get(0).slots())[0],
                    List.of(track -> track < 5 && track % 3 == 1, track -> track >= 3),
                    n,
                    -n);
        }
    }

    /** The regions a and b share the tracks 3 and 4, and the last track is the reference r. */
    @ParameterizedTest
    @ValueSource(strings = {"plain", "holed", "holed with a reference"})
    void definedCorrelatorsOfUpToEightParticlesEqualNestedLoops(String detector) {
        boolean holed = !detector.equals("plain");
        boolean reference = detector.endsWith("reference");
        Particles particles = particles(holed, 10);
        Map<String, IntPredicate> regions = Map.of(
                "all", track -> !reference || track < 9,
                "a", track -> track < 5,
                "b", track -> track >= 3 && (!reference || track < 9),
                "r", track -> track == 9);
        List<String> texts = List.of(
                "a{2} b{-2}",
                "all{0*pt}",
                "a{4} b{-2,-2}",
                "all{3,2,-3,-2}",
                "a{2,0*pt} b{-2,0*pt} r{3*pt}",
                "a@pt{2} all{2,-2,-2}",
                "all@pt{2*pt,-3} b{3,-4} r{2}",
                "all{2,2,2,-2,-2,-2}",
                "a{4,3} b{-2,-3*pt} all{-4,2,0}",
                "all{2,2,2,2,-2,-2,-2,-2}",
                "a{2,-3,4} b{-2,3*pt,-4} all{2,0*pt}");
        RegionSpec last = inEta("r", 9, 10);
        last.setReference(reference);
        FlowAnalysis analysis = new FlowAnalysis(settings(holed)
                .setHarmonics(List.of(2))
                .setRegions(List.of(inEta("a", 0, 5), inEta("b", 3, 10), last))
                .setCorrelators(IntStream.range(0, texts.size())
                        .mapToObj(i -> "c" + i + "=" + texts.get(i))
                        .toList())
                .build());
        analysis.add(event(particles, holed));
        Summary summary = analysis.summaries("r").get(0);

        assertThat(summary.getMeanMultiplicity()).isEqualTo(reference ? 9 : 10);
        List<Result> defined = summary.getResults().stream()
                .filter(result -> result.getGroup().equals("defined"))
                .toList();
        assertThat(defined).hasSameSizeAs(texts);
        for (int i = 0; i < texts.size(); i++) {
            assertThat(defined.get(i).getValues()).hasSize(texts.get(i).contains("@") ? 2 : 1);
            for (int bin = 0; bin < defined.get(i).getValues().size(); bin++) {
                assertThat(defined.get(i).getValues().get(bin))
                        .as(texts.get(i))
                        .isCloseTo(byLoops(texts.get(i), regions, bin), withinPercentage(1e-6));
            }
        }
    }

    private double byLoops(String text, Map<String, IntPredicate> regions, int bin) {
        List<IntPredicate> sets = new ArrayList<>();
        List<String> members = new ArrayList<>();
        for (String term : text.split(" ", -1)) {
            String[] words = term.split("[{,}]", -1);
            IntPredicate region = regions.get(words[0].replace("@pt", ""));
            for (String member : List.of(words).subList(1, words.length - 1)) {
                sets.add(words[0].contains("@") ? region.and(track -> track % 3 == 1 + bin) : region);
                members.add(member);
            }
        }
        int[] orders = members.stream()
                .mapToInt(member -> Integer.parseInt(member.replace("*pt", "")))
                .toArray();
        return loop(sets, orders, place -> members.get(place).endsWith("pt"), 0, 0)
                        .getReal()
                / loop(sets, new int[orders.length], place -> false, 0, 0).getReal();
    }

    /** It also works out their dual functions. */
    private Particles particles(boolean holed, int count) {
        Acceptance acceptance = Acceptances.of(holed ? TABLE : null);
        Random random = new Random(3);
        Particles particles = new Particles();
        while (particles.size() < count) {
            float phi = random.nextFloat(6.28f);
            particles.add(phi, acceptance.efficiency(phi) == 0 ? 0 : holed ? random.nextFloat(0.5f, 2) : 1);
        }
        findDuals(particles, acceptance);
        return particles;
    }

    /** A track's eta is its index, and its pt puts it in no bin, the first or the second. */
    private static Event event(Particles particles, boolean weighted) {
        Event event = TestEvents.bare();
        event.setPhi(column(particles, particles::phi));
        event.setWeight(weighted ? column(particles, particles::weight) : null);
        event.setEta(column(particles, track -> track));
        event.setPt(column(particles, track -> 1 + track % 3));
        return event;
    }

    private static RunSettings.Builder settings(boolean holed) {
        return RunSettings.newBuilder(Defaults.settings())
                .setAcceptance(holed ? TABLE : null)
                .setLikelihood(LikelihoodKind.CONDITIONAL)
                .setPtBins(List.of(2.0, 3.0, 4.0));
    }

    private static List<Float> column(Particles particles, IntToDoubleFunction values) {
        return IntStream.range(0, particles.size())
                .mapToObj(track -> (float) values.applyAsDouble(track))
                .toList();
    }

    private static RegionSpec inEta(String name, double low, double high) {
        return RegionSpec.newBuilder()
                .setName(name)
                .setEta(new Range(low, high))
                .build();
    }

    /** The expected values are those of an independent implementation in numpy, which integrates on a grid. */
    @Test
    void cumulantsInNarrowBinsThroughAHoleEqualTheIndependentOnes() throws IOException {
        JsonNode reference = new ObjectMapper()
                .readTree(getClass().getResource("/ensemble.json").openStream());
        FlowAnalysis analysis = new FlowAnalysis(RunSettings.newBuilder(Defaults.settings())
                .setAcceptance(TABLE)
                .setLikelihood(LikelihoodKind.CONDITIONAL)
                .setSymmetricCumulants(true)
                .build());
        for (JsonNode given : reference.path("events")) {
            Event event = TestEvents.bare();
            event.setPhi(
                    given.path("phi").valueStream().map(JsonNode::floatValue).toList());
            event.setCentrality(given.path("centrality").asDouble());
            analysis.add(event);
        }

        Summary summary = analysis.summaries("r").get(0);

        assertThat(summary.getEvents().getRejected()).isZero();
        Map<String, Double> found = new HashMap<>();
        summary.getCorrelations().forEach((name, estimate) -> found.put(name, estimate.getValue()));
        summary.getResults().stream()
                .filter(result -> result.getName().equals("signedCumulant4"))
                .forEach(result -> found.put(
                        "c" + result.getN() + "{4}", result.getValues().get(0)));
        for (String name : List.of("c2{4}", "c3{4}", "SC(3,2)", "SC(4,2)")) {
            assertThat(found.get(name)).as(name).isCloseTo(reference.path(name).asDouble(), within(1e-9));
        }
    }

    /** G⁻¹ b / g, with G from Simpson's rule over each live sector. */
    private void findDuals(Particles particles, Acceptance acceptance) {
        RealMatrix gram = MatrixUtils.createRealMatrix(7, 7);
        for (Sector sector : HOLED) {
            double step = (sector.getPhiHigh() - sector.getPhiLow()) / 4000;
            for (int i = 0; i <= 4000 && acceptance.efficiency(sector.getPhiLow() + step) > 0; i++) {
                var b = MatrixUtils.createRealVector(basis(sector.getPhiLow() + i * step));
                gram = gram.add(
                        b.outerProduct(b).scalarMultiply((i % 4000 == 0 ? 1 : 2 + 2 * (i % 2)) * step / 3 / TURN));
            }
        }
        for (int i = 0; i < particles.size(); i++) {
            double[] dual = MatrixUtils.inverse(gram)
                    .scalarMultiply(particles.weight(i) / acceptance.efficiency(particles.phi(i)))
                    .operate(basis(particles.phi(i)));
            h.add(Map.of(
                    0,
                    new Complex(dual[0]),
                    2,
                    new Complex(dual[1], dual[2]),
                    3,
                    new Complex(dual[3], dual[4]),
                    4,
                    new Complex(dual[5], dual[6])));
        }
    }

    private static double[] basis(double phi) {
        return IntStream.range(0, 7)
                .mapToDouble(i -> i == 0 ? 1 : 2 * Math.cos((i + 3) / 2 * phi - (i + 1) % 2 * Math.PI / 2))
                .toArray();
    }

    private void assertSum(double actual, List<IntPredicate> sets, int... orders) {
        double expected = loop(sets, orders, place -> false, 0, 0).getReal();
        assertThat(actual)
                .as(Arrays.toString(orders))
                .isCloseTo(expected, within(1e-9 * Math.max(1, Math.abs(expected))));
    }

    private Complex loop(List<IntPredicate> sets, int[] orders, IntPredicate timesPt, int depth, int used) {
        if (depth == orders.length) {
            return Complex.ONE;
        }
        Complex sum = Complex.ZERO;
        for (int track = 0; track < h.size(); track++) {
            if ((used >> track & 1) == 0 && sets.get(depth).test(track)) {
                Complex own = h.get(track).get(Math.abs(orders[depth]));
                sum = sum.add((orders[depth] < 0 ? own.conjugate() : own)
                        .multiply(timesPt.test(depth) ? 1 + track % 3 : 1)
                        .multiply(loop(sets, orders, timesPt, depth + 1, used | 1 << track)));
            }
        }
        return sum;
    }
}
