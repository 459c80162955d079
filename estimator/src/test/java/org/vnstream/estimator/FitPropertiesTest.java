package org.vnstream.estimator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;

@PropertyDefaults(tries = 60, edgeCases = EdgeCasesMode.NONE)
class FitPropertiesTest {
    /** Any length, so most do not fill a vector. */
    record Case(long seed, int multiplicity, List<Integer> harmonics, boolean weighted) {
        double[] phi() {
            SplittableRandom random = new SplittableRandom(seed);
            return Draw.angles(random, Draw.flow(random, 0.2, 0.08, 0.25), multiplicity);
        }

        double[] weights() {
            return new SplittableRandom(~seed)
                    .doubles(multiplicity, 0.3, 3)
                    .map(w -> weighted ? w : 1)
                    .toArray();
        }

        FitSettings settings() {
            return FitSettings.of(harmonics.stream().mapToInt(Integer::intValue).toArray());
        }

        FlowFit fit(double[] phi, double[] weights) {
            FlowFit fit = new FlowFitter(settings()).fit(Particles.of(phi, weights));
            assertThat(fit.status().isFitted()).isTrue();
            return fit;
        }
    }

    @Provide
    Arbitrary<Case> events() {
        return Combinators.combine(
                        Arbitraries.longs(),
                        Arbitraries.integers().between(33, 300),
                        Arbitraries.integers()
                                .between(1, 8)
                                .set()
                                .ofMinSize(1)
                                .map(s -> s.stream().sorted().toList()),
                        Arbitraries.of(false, true))
                .as(Case::new);
    }

    /** Everything in a fit but its planes. */
    private static double[] invariants(FlowFit fit) {
        return DoubleStream.concat(
                        fit.harmonics().stream()
                                .flatMapToDouble(h -> DoubleStream.of(
                                        h.v(),
                                        h.vError(),
                                        fit.qVectors().orElseThrow().correlator(h.n(), -h.n()))),
                        Stream.of(Hypothesis.values())
                                .filter(fit.tests()::containsKey)
                                .map(fit.tests()::get)
                                .flatMap(tests -> Stream.of(tests.wald(), tests.likelihoodRatio(), tests.score()))
                                .mapToDouble(
                                        test -> Math.log1p(test.orElseThrow().statistic())))
                .toArray();
    }

    private static void assertSame(FlowFit actual, FlowFit expected) {
        assertThat(actual.status()).isEqualTo(expected.status());
        assertThat(Draw.theta(actual)).containsExactly(Draw.theta(expected), within(1e-9));
        assertThat(invariants(actual)).containsExactly(invariants(expected), within(1e-7));
    }

    @Property(seed = "1")
    void turningTheEventTurnsOnlyThePlanes(
            @ForAll("events") Case event, @ForAll @DoubleRange(min = -50, max = 50) double angle) {
        FlowFit plain = event.fit(event.phi(), event.weights());
        FlowFit turned =
                event.fit(Arrays.stream(event.phi()).map(phi -> phi + angle).toArray(), event.weights());
        assertThat(invariants(turned)).containsExactly(invariants(plain), within(1e-7));
        for (FittedHarmonic harmonic : turned.harmonics()) {
            assertThat(harmonic)
                    .usingRecursiveComparison()
                    .withEqualsForType((a, b) -> Math.abs(a - b) < 1e-8, Double.class)
                    .isEqualTo(plain.harmonic(harmonic.n()).rotated(angle));
            assertThat(harmonic.psi()).isNotNegative().isLessThan(Azimuth.TURN / harmonic.n());
        }
    }

    @Property(seed = "2")
    void theOrderOfParticlesChangesNothing(@ForAll("events") Case event) {
        double[] phi = event.phi();
        double[] weights = event.weights();
        int[] order = IntStream.range(0, phi.length)
                .boxed()
                .sorted((a, b) -> Double.compare(phi[a], phi[b]))
                .mapToInt(Integer::intValue)
                .toArray();
        assertSame(
                event.fit(pick(phi, phi.length, i -> order[i]), pick(weights, phi.length, i -> order[i])),
                event.fit(phi, weights));
    }

    @Property(seed = "3")
    void scalingEveryWeightChangesNothing(
            @ForAll("events") Case event, @ForAll @IntRange(min = -300, max = 300) int exponent) {
        double[] scaled = Arrays.stream(event.weights())
                .map(w -> w * Math.pow(10, exponent))
                .toArray();
        assertSame(event.fit(event.phi(), scaled), event.fit(event.phi(), event.weights()));
    }

    @Property(seed = "4")
    void aWeightOfTwoIsARepeatedParticle(
            @ForAll("events") Case event, @ForAll @IntRange(min = 1, max = 20) int repeated) {
        int size = event.multiplicity();
        double[] doubled = event.weights();
        IntStream.range(0, repeated).forEach(i -> doubled[i] *= 2);
        FlowFit twice = event.fit(
                pick(event.phi(), size + repeated, i -> i % size),
                pick(event.weights(), size + repeated, i -> i % size));
        assertThat(Draw.theta(twice)).containsExactly(Draw.theta(event.fit(event.phi(), doubled)), within(1e-9));
    }

    @Property(seed = "5")
    void theKernelsAgreeWhateverWasFittedBefore(@ForAll("events") Case event, @ForAll Likelihood likelihood) {
        Map<Integer, Double> nullFlow = new HashMap<>();
        event.harmonics().forEach(n -> nullFlow.put(n, 0.05));
        FitSettings settings = event.settings()
                .withAcceptance(Acceptance.paperSmooth(), likelihood)
                .withNullFlow(nullFlow);
        Flow truth = Flow.of(new Harmonic(event.harmonics().get(0), 0.1, 1));

        FlowFitter used = new FlowFitter(settings, Kernels.vector().orElseThrow());
        Particles particles = Particles.of(new Case(1, 333, List.of(), false).phi());
        used.fit(particles);
        particles.clear();
        double[] phi = event.phi();
        double[] weights = event.weights();
        IntStream.range(0, phi.length).forEach(i -> particles.add(phi[i], weights[i]));

        FlowFit vector = used.fit(particles, truth);
        assertThat(vector.tests()).hasSize(3);
        assertThat(invariants(vector))
                .isEqualTo(invariants(new FlowFitter(settings).fit(Particles.of(phi, weights), truth)));
        FlowFit scalar = new FlowFitter(settings, new ScalarKernel()).fit(Particles.of(phi, weights), truth);
        assertThat(Draw.theta(vector)).containsExactly(Draw.theta(scalar), within(1e-9));
        assertThat(invariants(vector)).containsExactly(invariants(scalar), within(1e-6));
    }

    private static double[] pick(double[] values, int count, IntUnaryOperator index) {
        return IntStream.range(0, count)
                .mapToDouble(i -> values[index.applyAsInt(i)])
                .toArray();
    }
}
