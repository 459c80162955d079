package org.vnstream.estimator;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The products of a track's dual functions that a run sums over each event. A product is named by its orders, of which
 * a negative one stands for the conjugate: (3, 2, −2) is h_3 h_2 h_2*. It may end in some {@link #PT}. Each is worked
 * out from the product without its last factor, so the list holds that one too. The list is filled before the first
 * event, and is then fixed.
 */
public final class TrackProducts {
    /** In place of an order, for the track's pt as a factor. */
    public static final int PT = Harmonic.MAX_ORDER + 1;

    /** The product of no factors, from which all others descend. */
    final Product root = new Product(-1);

    final List<Product> all = new ArrayList<>();

    private int binned;
    private boolean hasPt;
    private boolean fixed;

    /** One entry of the list. */
    public static final class Product {
        /** Where its sum stands among those of a block: the real part, and then the imaginary one. */
        public final int place;

        final int[] orders;

        /** The order of its last factor. */
        final int order;

        /** By their last order, the products with one more factor. */
        final @Nullable Product[] longer = new Product[Harmonic.MAX_ORDER + PT + 1];

        /** Where its sum stands among those of a tile, or −1. */
        int placeInTile = -1;

        private Product(int index, int... orders) {
            this.place = 2 * index;
            this.orders = orders;
            order = orders.length == 0 ? 0 : orders[orders.length - 1];
        }

        /** Whether it is a dual function as it stands. */
        boolean isColumn() {
            return orders.length == 1 && order >= 0;
        }

        /** The product with one more factor, which must be in the list. */
        public Product times(int next) {
            Product known = longer[next + Harmonic.MAX_ORDER];
            if (known == null) {
                throw new IllegalStateException("the run does not sum this product with the order " + next);
            }
            return known;
        }

        /** Where its sum stands among those of a tile. It must have been {@linkplain #addBinned added for bins}. */
        public int placeInTile() {
            if (placeInTile < 0) {
                throw new IllegalStateException("the run does not sum this product in bins");
            }
            return placeInTile;
        }
    }

    /** Lists a product, unless it is there. */
    public Product add(int... orders) {
        if (fixed) {
            throw new IllegalStateException("the list of products is fixed once an event has been summed");
        }
        Product product = root;
        for (int order : orders) {
            if (product.longer[order + Harmonic.MAX_ORDER] == null) {
                all.add(new Product(all.size(), Arrays.copyOf(orders, product.orders.length + 1)));
                product.longer[order + Harmonic.MAX_ORDER] = all.get(all.size() - 1);
            }
            product = product.times(order);
            hasPt |= order == PT;
        }
        return product;
    }

    /** The same for one that is also summed in each tile, which costs several times as much. */
    public Product addBinned(int... orders) {
        Product product = add(orders);
        if (product.placeInTile < 0) {
            product.placeInTile = 2 * binned++;
        }
        return product;
    }

    /** The product of one factor, from which {@link Product#times} leads to the others. */
    public Product of(int order) {
        return root.times(order);
    }

    /** Whether any has the factor {@link #PT}. */
    public boolean hasPt() {
        return hasPt;
    }

    /** How many there are. */
    public int size() {
        return all.size();
    }

    /** The numbers in the sums of a block. */
    public int blockWidth() {
        return 2 * all.size();
    }

    /** The numbers in the sums of a tile. */
    public int tileWidth() {
        return 2 * binned;
    }

    void fix() {
        fixed = true;
    }
}
