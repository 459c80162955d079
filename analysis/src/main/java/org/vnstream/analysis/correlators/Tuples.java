package org.vnstream.analysis.correlators;

import org.vnstream.estimator.TrackProducts;
import org.vnstream.estimator.TrackProducts.Product;

/** Sums over up to six distinct tracks, of which half give h and half h*, from the power sums Σ h^a h*^b. */
public final class Tuples {
    private static final int MOST = 3;
    private static final int SIDE = MOST + 1;
    private static final int[][] BINOMIALS = {{1}, {1, 1}, {1, 2, 1}, {1, 3, 3, 1}};

    /** What k factors count for when they fall on one track: (−1)^(k−1) (k−1)!. */
    private static final int[] COINCIDENCE = {0, 1, -1, 2, -6, 24, -120};

    /** At {@link #place}, the sum over a + b distinct tracks, of which a give h and b give h*. */
    private final double[] distinct = new double[2 * SIDE * SIDE];

    /** The first factor shares its track with i − 1 other h and j of the h*, and the rest are distinct from it. */
    Tuples(Subset tracks, Product single, int n) {
        double[] powers = new double[distinct.length];
        distinct[0] = 1;
        Product unconjugated = single;
        for (int a = 1; a <= MOST; a++) {
            unconjugated = a == 1 ? single : unconjugated.times(n);
            Product product = unconjugated;
            for (int b = 0; b <= a; b++) {
                product = b == 0 ? product : product.times(-n);
                Complex power = tracks.sum(product);
                set(powers, a, b, power.re(), power.im());
                recur(powers, a, b);
            }
        }
    }

    /** Lists the products that it needs at an order. */
    public static void addProducts(TrackProducts products, int n) {
        products.add(n, -n);
        products.add(n, n, -n, -n);
        products.add(n, n, n, -n, -n, -n);
    }

    /** The sum over tuples of k = 2, 4 or 6 tracks. */
    public double of(int k) {
        return distinct[place(k / 2, k / 2)];
    }

    private void recur(double[] powers, int a, int b) {
        double re = 0;
        double im = 0;
        for (int i = 1; i <= a; i++) {
            for (int j = 0; j <= b; j++) {
                int ways = BINOMIALS[a - 1][i - 1] * BINOMIALS[b][j] * COINCIDENCE[i + j];
                int own = place(i, j);
                int rest = place(a - i, b - j);
                re += ways * (powers[own] * distinct[rest] - powers[own + 1] * distinct[rest + 1]);
                im += ways * (powers[own] * distinct[rest + 1] + powers[own + 1] * distinct[rest]);
            }
        }
        set(distinct, a, b, re, im);
    }

    /** Swapping a and b gives the conjugate. */
    private static void set(double[] table, int a, int b, double re, double im) {
        table[place(a, b)] = re;
        table[place(a, b) + 1] = im;
        table[place(b, a)] = re;
        table[place(b, a) + 1] = -im;
    }

    private static int place(int a, int b) {
        return 2 * (a * SIDE + b);
    }
}
