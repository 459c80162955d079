package org.vnstream.analysis.correlators;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.vnstream.analysis.regions.Region;
import org.vnstream.analysis.tiles.Block;
import org.vnstream.analysis.tiles.Selected;
import org.vnstream.estimator.Acceptance;
import org.vnstream.estimator.Harmonic;
import org.vnstream.estimator.TrackProducts;
import org.vnstream.estimator.TrackProducts.Product;
import org.vnstream.estimator.TrackSums;

/**
 * The selected particles of one event, as tables of sums by block and by tile. They are sums of products of the dual
 * functions h_n, which stand for w·exp(inφ). Order 0 is h_0, so a correlator's count of tuples is its sum at order 0. The
 * tables are made when they are first read, and hold until the next event.
 */
public final class Tracks {
    /** A cell whose dead sectors would raise the noise of a flow vector by more than this is left out. */
    public static final int MOST_NOISE = 3;

    /** The signs, and bins of pt, η and y. */
    static final int MOST_SLOTS = 4;

    final TrackProducts products;
    final Selected selected;

    /** In the order of the event's blocks. */
    final List<double[]> byBlock = new ArrayList<>();

    /** In the order of the event's tiles. It may be longer. */
    double[] byTile = {};

    private final TrackSums sums;
    private final List<Subset> subsets = new ArrayList<>();
    private final @Nullable Tuples[] tuples = new Tuples[Harmonic.MAX_ORDER + 1];
    private boolean unweighted;
    private boolean binned;

    /** The first three arguments are those of the dual functions. It adds what {@link #pairs} needs to the products. */
    public Tracks(
            List<Acceptance> cells,
            List<Integer> orders,
            List<Integer> probes,
            TrackProducts products,
            Selected selected) {
        this.products = products;
        this.selected = selected;
        sums = new TrackSums(cells, orders, probes, MOST_NOISE, products);
        products.add(0, 0);
        products.addBinned(0);
        orders.forEach(n -> products.add(n, -n));
        orders.forEach(products::addBinned);
        probes.forEach(n -> products.add(n, -n));
    }

    /** A number that the cells with the same dead sectors share, and −1 for one that is too noisy. */
    public int deadSectorsOf(int cell) {
        return sums.deadSectorsOf(cell);
    }

    /**
     * Begins with the event that has just been selected.
     *
     * @param isUnweighted promises that h_n is exp(inφ), which has a faster way
     * @param hasBins whether any sum in bins will be asked for
     */
    public void load(boolean isUnweighted, boolean hasBins) {
        unweighted = isUnweighted;
        binned = hasBins;
        subsets.clear();
        Arrays.fill(tuples, null);
    }

    public int size() {
        return selected.particles.size();
    }

    /** The tracks whose cell is too noisy, and which count for nothing here. */
    public int leftOut() {
        int count = 0;
        for (Block block : selected.blocks) {
            count += block.usable ? 0 : block.tracks();
        }
        return count;
    }

    public Subset all() {
        return in(0);
    }

    public Subset in(Region region) {
        return in(region.bit());
    }

    /** Those that lie in every region whose bit is set. */
    Subset in(long regions) {
        for (int i = 0; i < subsets.size(); i++) {
            if (subsets.get(i).regions == regions) {
                return subsets.get(i);
            }
        }
        return newSubset(regions);
    }

    private Subset newSubset(long regions) {
        if (subsets.isEmpty()) {
            reduce();
        }
        subsets.add(new Subset(this, regions));
        return subsets.get(subsets.size() - 1);
    }

    private void reduce() {
        int[] tracks = selected.byBlock();
        int numbers = binned ? selected.tiles.size() * products.tileWidth() : 0;
        byTile = byTile.length < numbers ? new double[2 * numbers] : byTile;
        Arrays.fill(byTile, 0, numbers, 0);
        TrackSums.ByTile tiles = binned ? new TrackSums.ByTile(selected.tileIndices(), byTile) : null;
        byBlock.clear();
        int start = 0;
        for (Block block : selected.blocks) {
            int end = start + block.tracks();
            byBlock.add(
                    block.usable
                            ? sums.of(selected.particles, unweighted, tracks, start, end, tiles)
                            : new double[products.blockWidth()]);
            start = end;
        }
    }

    /** The sum of Re h_n h_n* over pairs of distinct tracks. */
    public double pairs(int n) {
        return all().pairsWith(all(), n);
    }

    /** The sums over 2, 4 and 6 distinct tracks, half at order n and half at −n. They need {@link Tuples#addProducts}. */
    public Tuples tuples(int n) {
        Tuples known = tuples[n];
        if (known == null) {
            known = new Tuples(all(), products.of(n), n);
            tuples[n] = known;
        }
        return known;
    }

    /** Lists the products that {@link #quadruples} needs. */
    public static void addQuadruples(TrackProducts products, int m, int n) {
        products.add(m, n, -n, -m);
        products.add(m, -m, n);
        products.add(m, -n);
    }

    /** The sum over four distinct tracks at the orders m, n, −m and −n. */
    public double quadruples(int m, int n) {
        Subset all = all();
        Product first = products.of(m);
        Complex a = all.sum(m);
        Complex b = all.sum(n);
        Complex sum = all.sum(first.times(n));
        Complex difference = all.sum(first.times(-n));
        double normA = all.sum(first.times(-m)).re();
        double normB = all.sum(products.of(n).times(-n)).re();
        double onePair = 2 * sum.dot(a.times(b))
                + 2 * difference.dot(a.times(b.conjugate()))
                + normA * b.dot(b)
                + normB * a.dot(a);
        double twoPairs = sum.dot(sum) + difference.dot(difference) + normA * normB;
        double triple = 2 * a.dot(all.sum(first.times(n).times(-n)))
                + 2 * b.dot(all.sum(first.times(-m).times(n)));
        double norms = all.sum(first.times(n).times(-n).times(-m)).re();
        return a.dot(a) * b.dot(b) - onePair + twoPairs + 2 * triple - 6 * norms;
    }
}
