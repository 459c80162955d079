package org.vnstream.estimator;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.vnstream.estimator.DualColumns.Column;
import org.vnstream.estimator.TrackProducts.Product;

/**
 * Sums a list of {@link TrackProducts} over a block of tracks, whose cells have the same dead sectors. It takes the sines
 * and cosines that the fit has made. Any product can be multiplied out, and the usual ones have a shorter way in a {@link
 * Pass}. For one thread.
 */
public final class TrackSums {
    private final DualBasis basis;
    private final TrackProducts products;
    private final Kernel kernel;
    private @Nullable Room room;

    /** What is made when the first event comes, since many runs are set up only to check their settings. */
    private final class Room {
        final DualColumns columns = new DualColumns(basis, kernel);

        /** By its number of factors, the latest product that has been multiplied out, and the room for it. */
        final Column[] latest;

        final Column[] stack;

        final ProductPlan plain = new ProductPlan(products, false, true);
        final ProductPlan plainBinned = new ProductPlan(products, true, true);
        final ProductPlan weighted = new ProductPlan(products, false, false);
        final ProductPlan weightedBinned = new ProductPlan(products, true, false);
        final double[][] tables =
                new double[Math.max(1, Math.max(weighted.passes.length, weightedBinned.passes.length))][Pass.WIDTH];
        final int[] places = new int[DualColumns.LENGTH];
        final Column pt = new Column();

        Room() {
            products.fix();
            int longest = products.all.stream()
                    .mapToInt(one -> one.orders.length)
                    .max()
                    .orElse(0);
            stack = new Column[1 + longest];
            Arrays.setAll(stack, factors -> new Column());
            Arrays.fill(stack[0].re, 1);
            latest = stack.clone();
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
     * @param pt that of each particle, if a product has it as a factor
     * @param unweighted promises that h_n is exp(inφ)
     * @return the sum of each product, at its {@link Product#place}
     */
    public double[] of(
            Particles particles,
            double @Nullable [] pt,
            boolean unweighted,
            int[] tracks,
            int from,
            int to,
            @Nullable ByTile byTile) {
        Room own = room == null ? new Room() : room;
        room = own;
        ProductPlan plan = unweighted
                ? byTile == null ? own.plain : own.plainBinned
                : byTile == null ? own.weighted : own.weightedBinned;
        DualBasis.Mixing mixing = basis.mixingOf(particles.cell(tracks[from]));
        double[] sums = new double[products.blockWidth()];
        for (int pass = 0; pass < plan.passes.length; pass++) {
            Arrays.fill(own.tables[pass], 0);
        }
        for (int start = from; start < to; start += DualColumns.LENGTH) {
            int count = Math.min(DualColumns.LENGTH, to - start);
            own.columns.gather(particles, unweighted, tracks, start, count);
            own.columns.findDuals(mixing, unweighted ? plan.maxOrder : basis.maxOrder);
            for (int i = 0; pt != null && i < count; i++) {
                own.pt.re[i] = pt[tracks[start + i]];
            }
            if (byTile != null) {
                findPlaces(byTile.tiles, tracks, start, count, own.places);
            }
            multiply(own, plan.multiplied, count, sums, byTile);
            for (int pass = 0; pass < plan.passes.length; pass++) {
                plan.passes[pass].add(kernel, own.columns, own.tables[pass]);
            }
        }
        plan.collect(own.tables, sums);
        return sums;
    }

    private void findPlaces(int[] tiles, int[] tracks, int from, int count, int[] places) {
        int width = products.tileWidth();
        for (int i = 0; i < count; i++) {
            places[i] = tiles[tracks[from + i]] * width;
        }
    }

    private void multiply(Room own, Product[] list, int count, double[] sums, @Nullable ByTile byTile) {
        for (Product product : list) {
            int factors = product.orders.length;
            Column last = product.order == TrackProducts.PT ? own.pt : own.columns.dual(Math.abs(product.order));
            Column result = product.isColumn() ? last : own.stack[factors];
            if (!product.isColumn()) {
                int sign = product.order < 0 ? -1 : 1;
                kernel.multiply(own.latest[factors - 1], last, sign, result, own.columns.padded(), sums, product.place);
            }
            own.latest[factors] = result;
            if (byTile != null && product.placeInTile >= 0) {
                scatter(result, count, own.places, product.placeInTile, byTile.sums);
            }
        }
    }

    private static void scatter(Column column, int count, int[] places, int offset, double[] sums) {
        double[] re = column.re;
        double[] im = column.im;
        for (int i = 0; i < count; i++) {
            int at = places[i] + offset;
            sums[at] += re[i];
            sums[at + 1] += im[i];
        }
    }
}
