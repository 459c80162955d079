package org.vnstream.analysis.correlators;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.vnstream.analysis.regions.Slots;
import org.vnstream.analysis.tiles.Block;
import org.vnstream.analysis.tiles.Tile;
import org.vnstream.estimator.TrackProducts.Product;

/** The {@link Tracks} that lie in each of some regions, and sums over them. It is valid until the next event. */
public final class Subset {
    /** The bits of the regions that its tracks lie in. */
    final long regions;

    private final Tracks tracks;

    /** The sum of every product over all of its tracks. */
    private final double[] sums;

    /** By the index of the bins, the sums of each bin. */
    private final double[] @Nullable [] binned = new double[Tracks.MOST_SLOTS][];

    private int size;

    Subset(Tracks tracks, long regions) {
        this.tracks = tracks;
        this.regions = regions;
        sums = new double[tracks.products.blockWidth()];
        List<Block> blocks = tracks.selected.blocks;
        for (int b = 0; b < blocks.size(); b++) {
            if (blocks.get(b).liesIn(regions)) {
                size += blocks.get(b).tracks();
                add(tracks.byBlock.get(b), 0, sums, 0, sums.length);
            }
        }
    }

    public int size() {
        return size;
    }

    /** Those of its tracks that are also in another. */
    public Subset within(Subset other) {
        return tracks.in(regions | other.regions);
    }

    /** Q_n = Σ h_n. */
    public Complex sum(int n) {
        return sum(tracks.products.of(n));
    }

    /** The sum of a product over single tracks. */
    private Complex sum(Product product) {
        return Complex.at(sums, product.place);
    }

    /** Q_n in one of some bins. */
    public Complex sum(int n, Slots bins, int bin) {
        return sum(tracks.products.of(n), bins, bin);
    }

    /** In one of some bins, Σ h_m h_n over single tracks. A negative n stands for the conjugate. */
    public Complex product(int m, int n, Slots bins, int bin) {
        return size == 0 ? Complex.ZERO : sum(tracks.products.of(m).times(n), bins, bin);
    }

    /** Σ h_n h_n over its own pairs of distinct tracks, which estimates V_n². */
    public Complex square(int n) {
        return sum(n).times(sum(n)).plus(-1, product(n, n, Slots.ONE, 0));
    }

    /** For its tracks in each bin, Σ Re h_n h_n* with every other track of a set, which may overlap it. */
    public double[] pairsWith(Subset other, int n, Slots bins) {
        Subset both = within(other);
        Complex reference = other.sum(n);
        Product single = tracks.products.of(n);
        double[] own = table(bins);
        int width = tracks.products.tileWidth();
        double[] pairs = new double[bins.count()];
        for (int bin = 0, at = place(single, bins, 0); bin < pairs.length; bin++, at += width) {
            pairs[bin] = own[at] * reference.re() + own[at + 1] * reference.im();
        }
        for (int bin = 0; both.size > 0 && bin < pairs.length; bin++) {
            pairs[bin] -= both.product(n, -n, bins, bin).re();
        }
        return pairs;
    }

    /** Σ Re h_n h_n* of each of its tracks with every other track of a set, without bins. */
    public double pairsWith(Subset other, int n) {
        return sum(n).dot(other.sum(n))
                - within(other).product(n, -n, Slots.ONE, 0).re();
    }

    private Complex sum(Product product, Slots bins, int bin) {
        return Complex.at(table(bins), place(product, bins, bin));
    }

    /** Where a product stands in the {@link #table} of some bins. */
    int place(Product product, Slots bins, int bin) {
        return bins.index() < 0 ? product.place : bin * tracks.products.tileWidth() + product.placeInTile();
    }

    double[] table(Slots bins) {
        double[] known = bins.index() < 0 ? sums : binned[bins.index()];
        return known == null ? addTiles(bins) : known;
    }

    private double[] addTiles(Slots bins) {
        int width = tracks.products.tileWidth();
        double[] byBin = new double[bins.count() * width];
        for (Block block : tracks.selected.blocks) {
            for (int t = 0; t < block.tiles.size() && block.liesIn(regions); t++) {
                Tile tile = block.tiles.get(t);
                if (tile.bin(bins) >= 0) {
                    add(tracks.byTile, tile.index() * width, byBin, tile.bin(bins) * width, width);
                }
            }
        }
        binned[bins.index()] = byBin;
        return byBin;
    }

    /** The sums are complex, so their number is even. */
    private static void add(double[] from, int start, double[] to, int at, int count) {
        for (int i = 0; i < count; i += 2) {
            to[at + i] += from[start + i];
            to[at + i + 1] += from[start + i + 1];
        }
    }
}
