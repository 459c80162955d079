package org.vnstream.estimator;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.vnstream.estimator.Acceptance.Sector;

/** Events on which the fit must end at the boundary of its domain, often at many angles at once. */
class BoundaryStressTest {
    enum Family {
        FEW_PARTICLES,
        EVEN_ONLY,
        EIGHT_HARMONICS,
        ANY_HARMONICS,
        WILD_WEIGHTS,
        JETS,
        GRID_ANGLES,
        HALF_DEAD
    }

    private static final Acceptance HALF =
            Acceptance.table(List.of(new Sector(0, 3, 1), new Sector(3, Azimuth.TURN, 0)));

    @ParameterizedTest
    @EnumSource
    void everyFitConverges(Family family) {
        stress(family, 400);
    }

    @Tag("long")
    @ParameterizedTest
    @EnumSource
    void everyOneOfVeryManyFitsConverges(Family family) {
        stress(family, 30_000);
    }

    private static void stress(Family family, int events) {
        Map<FitStatus, Integer> statuses = new EnumMap<>(FitStatus.class);
        double worstDip = 0;
        double worstShift = 0;
        for (int event = 0; event < events; event++) {
            SplittableRandom random = new SplittableRandom(event);
            int[] harmonics = harmonics(family, random);
            double[] phi =
                    angles(family, random, 4 * harmonics.length + random.nextInt(family == Family.JETS ? 200 : 30));
            double spread = family == Family.WILD_WEIGHTS ? random.nextDouble(6) : 0;
            double[] weights = Arrays.stream(phi)
                    .map(unused -> Math.exp(spread * random.nextGaussian()))
                    .toArray();
            FitSettings settings = FitSettings.of(harmonics);
            boolean halfDead = family == Family.HALF_DEAD;
            FlowFitter fitter =
                    new FlowFitter(halfDead ? settings.withAcceptance(HALF, Likelihood.CONDITIONAL) : settings);
            FlowFit fit = fitter.fit(Particles.of(phi, weights));
            statuses.merge(fit.status(), 1, Integer::sum);
            if (fit.status().isFitted()) {
                worstDip = Math.max(worstDip, -lowest(fit));
                // The mirror image starts from another grid and takes another path to the same maximum.
                double axis = halfDead ? 3 : random.nextDouble();
                FlowFit mirrored = fitter.fit(
                        Particles.of(Arrays.stream(phi).map(p -> axis - p).toArray(), weights));
                for (FittedHarmonic harmonic : mirrored.harmonics()) {
                    double shift =
                            Math.abs(harmonic.v() - fit.harmonic(harmonic.n()).v());
                    worstShift = Math.max(worstShift, shift);
                }
            }
        }
        assertThat(statuses).doesNotContainKey(FitStatus.NOT_CONVERGED);
        assertThat(statuses.get(FitStatus.AT_BOUNDARY)).isGreaterThan(events / 3);
        assertThat(worstDip).isLessThan(1e-7);
        assertThat(worstShift).isLessThan(1e-6);
    }

    private static double lowest(FlowFit fit) {
        Flow flow = Draw.fitted(fit);
        return IntStream.range(0, 200)
                .mapToDouble(i -> flow.density(i * Azimuth.TURN / 200))
                .min()
                .orElseThrow();
    }

    private static int[] harmonics(Family family, SplittableRandom random) {
        int subset = random.nextInt(1, 256);
        return switch (family) {
            case FEW_PARTICLES, HALF_DEAD -> new int[] {2, 3, 4};
            case EVEN_ONLY ->
                IntStream.rangeClosed(1, random.nextInt(1, 5)).map(k -> 2 * k).toArray();
            case EIGHT_HARMONICS -> IntStream.rangeClosed(1, 8).toArray();
            default ->
                IntStream.rangeClosed(1, 8)
                        .filter(n -> (subset >> (n - 1)) % 2 == 1)
                        .toArray();
        };
    }

    private static double[] angles(Family family, SplittableRandom random, int count) {
        double[] axes = random.doubles(random.nextInt(1, 4), 0, Azimuth.TURN).toArray();
        double width = Math.pow(10, -random.nextDouble(2));
        int cells = random.nextInt(8, 40);
        double[] phi = Draw.angles(random, Draw.flow(random, 0.2, 0.08, 0.25), count);
        return Arrays.stream(phi)
                .map(angle -> switch (family) {
                    case JETS -> axes[random.nextInt(axes.length)] + width * random.nextGaussian();
                    case GRID_ANGLES -> Azimuth.TURN / cells * Math.floor(angle * cells / Azimuth.TURN);
                    case HALF_DEAD -> angle * 3 / Azimuth.TURN;
                    default -> angle;
                })
                .toArray();
    }
}
