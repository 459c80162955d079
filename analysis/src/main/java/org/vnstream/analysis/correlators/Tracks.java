package org.vnstream.analysis.correlators;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.vnstream.analysis.regions.Region;
import org.vnstream.analysis.tiles.Block;
import org.vnstream.analysis.tiles.Selected;
import org.vnstream.estimator.Acceptance;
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

    /** A run sorts its tracks into bins in four ways at most: by their signs, and by pt, η and y. */
    static final int MOST_SLOTS = 4;

    final TrackProducts products;
    final Selected selected;

    /** The sums of each block, in the order of the event's blocks. */
    final List<double[]> byBlock = new ArrayList<>();

    /**
     * The sums of each tile, in the order of the event's tiles. The array is reused, so it may be longer than they
     * need.
     */
    double[] byTile = {};

    private final TrackSums sums;
    private final List<Subset> subsets = new ArrayList<>();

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
    }

    /** Tells the present event from those before it. */
    long serial() {
        return selected.serial();
    }

    /** The fitted particles, without those of reference regions. */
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
        return in(Region.ALL);
    }

    public Subset in(Region region) {
        return in(region.bits());
    }

    /** The tracks that lie in every region whose bit is set. */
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
        int numbers = binned ? selected.tileCount() * products.tileWidth() : 0;
        byTile = byTile.length < numbers ? new double[2 * numbers] : byTile;
        Arrays.fill(byTile, 0, numbers, 0);
        TrackSums.ByTile tiles = binned ? new TrackSums.ByTile(selected.tileIndices(), byTile) : null;
        byBlock.clear();
        double[] pt = products.hasPt() ? selected.pt() : null;
        int start = 0;
        for (Block block : selected.blocks) {
            int end = start + block.tracks();
            byBlock.add(
                    block.usable
                            ? sums.of(selected.withReferences(), pt, unweighted, tracks, start, end, tiles)
                            : new double[products.blockWidth()]);
            start = end;
        }
    }

    /** The sum of Re h_n h_n* over pairs of distinct tracks. */
    public double pairs(int n) {
        return all().pairsWith(all(), n);
    }

    /** The same over the pairs that lie in one block with a dead sector, through which an order leaks into others. */
    public double pairsBesideHoles(int n) {
        // The first subset that is asked for fills byBlock, which is read below.
        all();
        Product single = products.of(n);
        double pairs = 0;
        for (int b = 0; b < byBlock.size(); b++) {
            if (selected.blocks.get(b).hasHole) {
                Complex vector = Complex.at(byBlock.get(b), single.place);
                pairs += vector.dot(vector) - byBlock.get(b)[single.times(-n).place];
            }
        }
        return pairs;
    }
}
