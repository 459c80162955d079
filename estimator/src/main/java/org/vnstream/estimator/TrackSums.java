package org.vnstream.estimator;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.vnstream.estimator.DualColumns.Column;
import org.vnstream.estimator.TrackProducts.Product;

/**
 * Sums a list of {@link TrackProducts} over a block of tracks, whose cells have the same dead sectors. It takes the sines
 * and cosines that the fit has made. Any product can be multiplied out, and two kinds have a shorter way. Without weights
 * a product is exp(ikφ) with k the sum of its orders, and one pass gives every k. Otherwise one pass gives the low powers
 * of an order, which are most of what cumulants need. For one thread.
 */
public final class TrackSums {
    private static final int MOST_PLAIN_ORDER = 2 * Harmonic.MAX_ORDER;
    private static final int MOST_POWER = 3;

    /** Where Σ h^a h*^0 stands among {@link Kernel#powers}, by a. Each further |h|² comes next. */
    private static final int[] FIRST_POWER = {0, 3, 9, 13};

    private final DualBasis basis;
    private final TrackProducts products;
    private final Kernel kernel;
    private @Nullable Room room;

    /** What is made when the first event comes, since many runs are set up only to check their settings. */
    private final class Room {
        final DualColumns columns = new DualColumns(basis, kernel);

        /** By its number of factors, the latest product that has been multiplied out. */
        final Column[] stack;

        final ProductPlan plain = new ProductPlan(products, false, TrackSums::isPlain);
        final ProductPlan plainBinned = new ProductPlan(products, true, TrackSums::isPlain);
        final ProductPlan weighted = new ProductPlan(products, false, TrackSums.this::isLowPower);
        final ProductPlan weightedBinned = new ProductPlan(products, true, TrackSums.this::isLowPower);
        final int[] places = new int[DualColumns.LENGTH];

        Room() {
            products.fix();
            stack = new Column
                    [1
                            + products.all.stream()
                                    .mapToInt(one -> one.factors)
                                    .max()
                                    .orElse(0)];
            Arrays.setAll(stack, factors -> new Column());
            Arrays.fill(stack[0].re, 1);
        }
    }

    /** The first four arguments are those of {@link DualFunctions}. */
    public TrackSums(
            List<Acceptance> cells,
            List<Integer> orders,
            List<Integer> probes,
            double mostNoise,
            TrackProducts products) {
        this(new DualBasis(cells, orders, probes, mostNoise), products, Kernel.DEFAULT);
    }

    TrackSums(DualBasis basis, TrackProducts products, Kernel kernel) {
        this.basis = basis;
        this.products = products;
        this.kernel = kernel;
    }

    /** A number that the cells with the same dead sectors share. It is −1 if those make too much noise to be used. */
    public int deadSectorsOf(int cell) {
        DualBasis.Mixing mixing = basis.mixingOf(cell);
        return mixing.usable() ? mixing.number() : -1;
    }

    /**
     * Where the products that are wanted in bins are also summed.
     *
     * @param tiles for each particle, the index of its tile
     * @param sums {@link TrackProducts#tileWidth} numbers for each tile, which are added to
     */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    public record ByTile(int[] tiles, double[] sums) {}

    /**
     * Sums over the tracks that a list has from one index to before another. Their cells must be usable.
     *
     * @param unweighted promises that h_n is exp(inφ)
     * @return the sum of each product, at its {@link Product#place}
     */
    public double[] of(
            Particles particles, boolean unweighted, int[] tracks, int from, int to, @Nullable ByTile byTile) {
        Room own = room == null ? new Room() : room;
        room = own;
        ProductPlan plan = unweighted
                ? byTile == null ? own.plain : own.plainBinned
                : byTile == null ? own.weighted : own.weightedBinned;
        DualBasis.Mixing mixing = basis.mixingOf(particles.cell(tracks[from]));
        double[] sums = new double[products.blockWidth()];
        for (int start = from; start < to; start += DualColumns.LENGTH) {
            int count = Math.min(DualColumns.LENGTH, to - start);
            own.columns.gather(particles, unweighted, tracks, start, count);
            own.columns.findDuals(mixing, unweighted ? plan.maxOrder : basis.maxOrder);
            for (int i = 0; byTile != null && i < count; i++) {
                own.places[i] = byTile.tiles[tracks[start + i]] * products.tileWidth();
            }
            multiply(own, plan.multiplied, count, sums, byTile);
            if (unweighted) {
                addPlain(own.columns, plan.spared, sums);
            } else {
                addLowPowers(own.columns, plan.spared, sums);
            }
        }
        return sums;
    }

    private void multiply(Room own, List<Product> list, int count, double[] sums, @Nullable ByTile byTile) {
        for (Product product : list) {
            Column result = own.stack[product.factors];
            kernel.multiply(
                    own.stack[product.factors - 1],
                    own.columns.dual(Math.abs(product.order)),
                    product.order < 0 ? -1 : 1,
                    result,
                    own.columns.padded(),
                    sums,
                    product.place);
            if (byTile != null && product.placeInTile >= 0) {
                scatter(result, count, own.places, product.placeInTile, byTile.sums);
            }
        }
    }

    private static void scatter(Column column, int count, int[] places, int offset, double[] sums) {
        for (int i = 0; i < count; i++) {
            int at = places[i] + offset;
            sums[at] += column.re[i];
            sums[at + 1] += column.im[i];
        }
    }

    private static boolean isPlain(Product product) {
        return Math.abs(product.total) <= MOST_PLAIN_ORDER;
    }

    /** It overwrites the weights, and so comes last. */
    private void addPlain(DualColumns columns, List<Product> list, double[] sums) {
        Fourier moments = kernel.moments(
                MOST_PLAIN_ORDER, columns.weights(), columns.direction.re, columns.direction.im, columns.padded());
        for (Product product : list) {
            sums[product.place] += moments.cosAt(product.total);
            sums[product.place + 1] += moments.sinAt(product.total);
        }
    }

    /** The pass pays only for an order that has more than pairs. */
    private boolean isLowPower(Product product) {
        int conjugates = conjugates(product);
        return product.soleOrder >= 0
                && product.factors - conjugates <= MOST_POWER
                && 2 * conjugates <= product.factors
                && products.all.stream().anyMatch(other -> other.soleOrder == product.soleOrder && other.factors > 2);
    }

    /** h_0 is real, so half of its factors can stand for conjugates. */
    private static int conjugates(Product product) {
        return product.soleOrder == 0 ? product.factors / 2 : product.conjugates;
    }

    /** The powers of one order follow each other in the list. */
    private void addLowPowers(DualColumns columns, List<Product> list, double[] sums) {
        double[] powers = {};
        int order = -1;
        for (Product product : list) {
            if (product.soleOrder != order) {
                order = product.soleOrder;
                powers = kernel.powers(columns.dual(order).re, columns.dual(order).im, columns.padded());
            }
            int norms = conjugates(product);
            int excess = product.factors - 2 * norms;
            if (excess == 0) {
                sums[product.place] += powers[norms - 1];
            } else {
                sums[product.place] += powers[FIRST_POWER[excess] + 2 * norms];
                sums[product.place + 1] += powers[FIRST_POWER[excess] + 2 * norms + 1];
            }
        }
    }
}
