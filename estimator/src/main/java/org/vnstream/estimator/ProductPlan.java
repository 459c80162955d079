package org.vnstream.estimator;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.vnstream.estimator.TrackProducts.Product;

/** Which of a run's products are multiplied out for each track, and which have their sums from a {@link Pass}. */
final class ProductPlan {
    /**
     * The products that are multiplied out, depth first, so that the latest product with one factor fewer is always the
     * one to go on from.
     */
    final Product[] multiplied;

    final Pass[] passes;

    /** The highest order among the factors of those that are multiplied. */
    final int maxOrder;

    /** For each sum that a pass gives: its place among a block's, its pass, its place in that one's table, and its sign. */
    private final int[][] given;

    /** {@code binned} says whether the sums of the tiles are wanted, which no pass gives. */
    ProductPlan(TrackProducts products, boolean binned, boolean unweighted) {
        List<Product> list = new ArrayList<>();
        visit(products.root, binned, unweighted, list);
        multiplied = list.toArray(Product[]::new);
        maxOrder = list.stream()
                .mapToInt(one -> Math.abs(one.order))
                .filter(order -> order != TrackProducts.PT)
                .max()
                .orElse(0);
        List<Pass.Entry> entries = new ArrayList<>();
        List<Product> spared = products.all.stream()
                .filter(product -> product.isColumn() || !list.contains(product))
                .toList();
        spared.forEach(product -> entries.add(Objects.requireNonNull(Pass.giving(product.orders, unweighted))));
        List<Pass> chosen = entries.stream().map(Pass.Entry::pass).distinct().toList();
        passes = chosen.toArray(Pass[]::new);
        given = new int[spared.size()][];
        for (int i = 0; i < given.length; i++) {
            Pass.Entry entry = entries.get(i);
            given[i] = new int[] {spared.get(i).place, chosen.indexOf(entry.pass()), entry.place(), entry.sign()};
        }
    }

    private static void visit(Product shorter, boolean binned, boolean unweighted, List<Product> list) {
        for (Product product : shorter.longer) {
            if (product != null) {
                int place = list.size();
                visit(product, binned, unweighted, list);
                if (list.size() > place
                        || (binned && product.placeInTile >= 0)
                        || Pass.giving(product.orders, unweighted) == null) {
                    list.add(place, product);
                }
            }
        }
    }

    /** Copies the sums that the passes have made, each in its table, to those of a block. */
    void collect(double[][] tables, double[] sums) {
        for (int[] one : given) {
            sums[one[0]] = tables[one[1]][one[2]];
            sums[one[0] + 1] = one[3] * tables[one[1]][one[2] + 1];
        }
    }
}
