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

    /** From the result of {@link TrackSums#powers}. */
    static Tuples of(double[] powers) {
        int[] firstByDifference = {0, 3, 9, 13};
        return new Tuples((a, b) ->
                a == b ? new Complex(powers[a - 1], 0) : Complex.at(powers, firstByDifference[a - b] + 2 * b));
    }

    /** The sum over tuples of k = 2, 4 or 6 tracks. */
    public double of(int k) {
        return distinct[k / 2][k / 2].re();
    }
}
