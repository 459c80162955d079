package org.vnstream.estimator;

/** Σ a b over particles, on the same kernel as the fit. */
public final class InnerProduct {
    private InnerProduct() {}

    /** Over the first {@code count} elements. */
    public static double of(double[] a, double[] b, int count) {
        int whole = count / Kernel.BLOCK * Kernel.BLOCK;
        double sum = Kernel.DEFAULT.dot(a, b, whole);
        for (int i = whole; i < count; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }
}
