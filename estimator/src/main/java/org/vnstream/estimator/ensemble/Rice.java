package org.vnstream.estimator.ensemble;

/** The distribution of the length of a vector of true length v, with Gaussian noise σ on each component. */
final class Rice {
    private static final double GAUSS_NODE = 0.5 / Math.sqrt(3);

    private Rice() {}

    /** The probability of a length in [low, high), by two-point Gauss rules on panels no wider than σ. */
    static double probability(double low, double high, double v, double sigma) {
        double from = Math.max(low, v - 9 * sigma);
        double to = Math.min(high, v + 9 * sigma);
        int panels = (int) Math.ceil((to - from) / sigma);
        double sum = 0;
        for (int i = 0; i < panels; i++) {
            double width = (to - from) / panels;
            double middle = from + (i + 0.5) * width;
            sum += width / 2 * density(middle - GAUSS_NODE * width, v, sigma);
            sum += width / 2 * density(middle + GAUSS_NODE * width, v, sigma);
        }
        return sum;
    }

    private static double density(double length, double v, double sigma) {
        double variance = sigma * sigma;
        double miss = length - v;
        return length / variance * Math.exp(-miss * miss / (2 * variance)) * scaledBessel(length * v / variance);
    }

    /** exp(−z) I₀(z), which Commons Math lacks: the power series, or for large z the asymptotic one. */
    private static double scaledBessel(double z) {
        boolean small = z < 15;
        double term = 1;
        double sum = 1;
        for (int k = 1; term > 1e-12 * sum; k++) {
            term *= small ? z * z / (4 * k * k) : (2 * k - 1) * (2 * k - 1) / (8 * k * z);
            sum += term;
        }
        return sum * (small ? Math.exp(-z) : 1 / Math.sqrt(2 * Math.PI * z));
    }
}
