package org.vnstream.analysis.columns;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import org.vnstream.schemas.VnstreamException;

/** The half-open ranges between ascending edges. */
public final class Edges {
    private static final double LARGEST = 1e9;

    private final double[] given;

    /** In single precision, like the columns: a pt written as 0.7 must not fall under an edge written as 0.7. */
    private final Steps steps;

    public Edges(String option, List<Double> edges, int mostRanges) {
        if (edges.size() < 2 || edges.size() > mostRanges + 1) {
            throw new VnstreamException(option + " needs 2 to " + (mostRanges + 1) + " edges, not " + edges.size());
        }
        given = edges.stream().mapToDouble(edge -> edge + 0.0).toArray();
        float[] rounded = new float[given.length];
        for (int i = 0; i < given.length; i++) {
            if (!(Math.abs(given[i]) <= LARGEST)) {
                throw new VnstreamException(option + " needs finite edges within 1e9 of zero, not " + given[i]);
            }
            rounded[i] = (float) given[i];
            if (i > 0 && rounded[i] <= rounded[i - 1]) {
                throw new VnstreamException(
                        option + " needs ascending edges, but " + given[i] + " follows " + given[i - 1]);
            }
        }
        steps = new Steps(rounded);
    }

    public int ranges() {
        return given.length - 1;
    }

    public double low(int range) {
        return given[range];
    }

    public double high(int range) {
        return given[range + 1];
    }

    public List<Double> all() {
        return Arrays.stream(given).boxed().toList();
    }

    /** Such as "0-500". */
    public String name(int range) {
        return plain(low(range)) + "-" + plain(high(range));
    }

    /** The range that holds the value, or −1. */
    public int find(float value) {
        int range = steps.count(value) - 1;
        return range < ranges() ? range : -1;
    }

    /** In single precision, as {@link #find} takes them. */
    public float[] rounded() {
        return steps.edges();
    }

    private static String plain(double edge) {
        return BigDecimal.valueOf(edge).stripTrailingZeros().toPlainString();
    }
}
