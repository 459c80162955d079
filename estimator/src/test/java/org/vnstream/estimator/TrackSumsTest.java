package org.vnstream.estimator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Every way to a sum of products, against multiplying the dual functions of each track. */
class TrackSumsTest {
    private static final List<Integer> ORDERS = List.of(2, 3, 8);
    private static final int TILES = 3;

    /** The first three are also summed by tile. The last three have no shorter way. */
    private static final int[][] PRODUCTS = {
        {2},
        {0, 0},
        {3, -2},
        {1, -1},
        {0, 0, 0, 0, 0},
        {2, 2, 2},
        {2, 2, -2},
        {2, 2, 2, -2, -2, -2},
        {-2, -2, 2},
        {-3, -2},
        {-2, 3},
        {3, 2, -2, -3},
        {2, -3, -2},
        {0, -2, 0},
        {-2, 3, -3},
        {-3, 2, 0},
        {8, 8, 8, 8},
        {2, 2, 2, 2, -2, -2, -2, -2}
    };

    @ParameterizedTest
    @CsvSource({"vector,plain,700", "vector,weighted,5", "vector,holed,700", "scalar,plain,5", "scalar,holed,300"})
    void eachSumIsThatOfTheTracksProducts(String kernel, String detector, int size) {
        Acceptance acceptance = detector.equals("holed")
                ? Acceptance.table(List.of(
                        new Acceptance.Sector(0, 0.4, 0),
                        new Acceptance.Sector(0.4, 2, 0.5),
                        new Acceptance.Sector(2, Azimuth.TURN, 1)))
                : Acceptance.uniform();
        Random random = new Random(size);
        Particles particles = new Particles();
        while (particles.size() < size) {
            particles.add(
                    random.nextDouble(0.4, Azimuth.TURN), detector.equals("plain") ? 1 : random.nextDouble(0.5, 1.5));
        }
        TrackProducts products = new TrackProducts();
        IntStream.range(0, 3).forEach(i -> products.addBinned(PRODUCTS[i]));
        List<TrackProducts.Product> listed =
                List.of(PRODUCTS).stream().map(products::add).toList();
        TrackSums reducer = new TrackSums(
                new DualBasis(List.of(acceptance), ORDERS, List.of(1), 3),
                products,
                kernel.equals("vector") ? Kernels.vector().orElseThrow() : new ScalarKernel());
        DualFunctions duals = new DualFunctions(List.of(acceptance), ORDERS, List.of(1), 3);
        duals.load(particles);
        int[] backwards = IntStream.range(0, size).map(i -> size - 1 - i).toArray();
        TrackSums.ByTile byTile = new TrackSums.ByTile(
                IntStream.range(0, size).map(i -> i % TILES).toArray(), new double[TILES * products.tileWidth()]);

        for (TrackSums.ByTile tiles : new TrackSums.ByTile[] {null, byTile}) {
            double[] sums = reducer.of(particles, null, detector.equals("plain"), backwards, 1, size, tiles);
            for (int p = 0; p < PRODUCTS.length; p++) {
                assertSum(sums, listed.get(p).place, duals, PRODUCTS[p], track -> track < size - 1);
            }
        }
        for (int p = 0; p < 3; p++) {
            int at = products.tileWidth() + listed.get(p).placeInTile();
            assertSum(byTile.sums(), at, duals, PRODUCTS[p], track -> track < size - 1 && track % TILES == 1);
        }
        assertThatIllegalStateException().isThrownBy(() -> products.add(3, 3));
    }

    private static void assertSum(double[] sums, int at, DualFunctions duals, int[] orders, IntPredicate tracks) {
        Complex expected = IntStream.range(0, duals.weights().length)
                .filter(tracks)
                .mapToObj(track -> IntStream.of(orders)
                        .mapToObj(n -> n == 0
                                ? new Complex(duals.weights()[track])
                                : new Complex(
                                        duals.real(Math.abs(n))[track],
                                        Math.signum(n) * duals.imaginary(Math.abs(n))[track]))
                        .reduce(Complex.ONE, Complex::multiply))
                .reduce(Complex.ZERO, Complex::add);
        assertThat(new double[] {sums[at], sums[at + 1]})
                .as(IntStream.of(orders).boxed().toList().toString())
                .containsExactly(
                        new double[] {expected.getReal(), expected.getImaginary()},
                        within(1e-10 * Math.max(1, expected.abs())));
    }
}
