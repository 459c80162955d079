package org.vnstream.estimator;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.vnstream.estimator.TrackProducts.Product;

/** Which of a run's products are multiplied out for each track, and which have their sums from a shorter way. */
final class ProductPlan {
    /** Each comes after the product without its last factor, and before any other of that length. */
    final List<Product> multiplied = new ArrayList<>();

    final List<Product> spared = new ArrayList<>();

    /** The highest order among the factors of those that are multiplied. */
    final int maxOrder;

    /** {@code binned} says whether the sums of the tiles are wanted, which no shorter way gives. */
    ProductPlan(TrackProducts products, boolean binned, Predicate<Product> hasShorterWay) {
        visit(products.root, product -> (binned && product.placeInTile >= 0) || !hasShorterWay.test(product));
        maxOrder = multiplied.stream()
                .mapToInt(product -> Math.abs(product.order))
                .max()
                .orElse(0);
    }

    private void visit(Product shorter, Predicate<Product> needsTracks) {
        for (Product product : shorter.longer) {
            if (product != null) {
                int place = multiplied.size();
                visit(product, needsTracks);
                if (multiplied.size() > place || needsTracks.test(product)) {
                    multiplied.add(place, product);
                } else {
                    spared.add(product);
                }
            }
        }
    }
}
