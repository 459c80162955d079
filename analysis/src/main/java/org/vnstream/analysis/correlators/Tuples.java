package org.vnstream.analysis.correlators;

/** Sums over up to six distinct tracks, of which half give h and half h*, from the power sums Σ h^a h*^b. */
public final class Tuples {
    private static final int MOST = 3;
    private static final int[][] BINOMIALS = {{1}, {1, 1}, {1, 2, 1}, {1, 3, 3, 1}};

    /** What k factors count for when they fall on one track: (−1)^(k−1) (k−1)!. */
    private static final int[] COINCIDENCE = {0, 1, -1, 2, -6, 24, -120};

    private final Complex[][] distinct = new Complex[MOST + 1][MOST + 1];

    /** Σ h^a h*^b for a ≥ b. */
    interface PowerSums {
        Complex of(int a, int b);
    }

    /** The first factor shares its track with i − 1 other h and j of the h*, and the rest are distinct from it. */
    Tuples(PowerSums powers) {
        Complex[][] sums = new Complex[MOST + 1][MOST + 1];
        distinct[0][0] = new Complex(1, 0);
        for (int a = 1; a <= MOST; a++) {
            for (int b = 0; b <= a; b++) {
                sums[a][b] = powers.of(a, b);
                sums[b][a] = sums[a][b].conjugate();
                Complex sum = Complex.ZERO;
                for (int i = 1; i <= a; i++) {
                    for (int j = 0; j <= b; j++) {
                        int ways = BINOMIALS[a - 1][i - 1] * BINOMIALS[b][j] * COINCIDENCE[i + j];
                        sum = sum.plus(ways, sums[i][j].times(distinct[a - i][b - j]));
                    }
                }
                distinct[a][b] = sum;
                distinct[b][a] = sum.conjugate();
            }
        }
    }

    static Tuples of(double[] re, double[] im, int count) {
        // Σ r^b h^d with r = |h|², by b and then d: the real and imaginary part in turn.
        double hRe = 0;
        double hIm = 0;
        double h2Re = 0;
        double h2Im = 0;
        double h3Re = 0;
        double h3Im = 0;
        double r1 = 0;
        double rhRe = 0;
        double rhIm = 0;
        double rh2Re = 0;
        double rh2Im = 0;
        double r2 = 0;
        double r2hRe = 0;
        double r2hIm = 0;
        double r3 = 0;
        for (int i = 0; i < count; i++) {
            double x = re[i];
            double y = im[i];
            double r = x * x + y * y;
            double x2 = x * x - y * y;
            double y2 = 2 * x * y;
            hRe += x;
            hIm += y;
            h2Re += x2;
            h2Im += y2;
            h3Re += x2 * x - y2 * y;
            h3Im += x2 * y + y2 * x;
            r1 += r;
            rhRe += r * x;
            rhIm += r * y;
            rh2Re += r * x2;
            rh2Im += r * y2;
            r2 += r * r;
            r2hRe += r * r * x;
            r2hIm += r * r * y;
            r3 += r * r * r;
        }
        double[] s = {hRe, hIm, h2Re, h2Im, h3Re, h3Im, r1, rhRe, rhIm, rh2Re, rh2Im, r2, r2hRe, r2hIm, r3};
        int[] norms = {-1, 6, 11, 14};
        return new Tuples((a, b) -> a == b
                ? new Complex(s[norms[b]], 0)
                : new Complex(s[norms[b] + 2 * (a - b) - 1], s[norms[b] + 2 * (a - b)]));
    }

    /** The sum over tuples of k = 2, 4 or 6 tracks. */
    public double of(int k) {
        return distinct[k / 2][k / 2].re();
    }
}
