package org.vnstream.estimator;

import java.util.Arrays;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;

/** Means over the circle with the weight g, as kernel sums over nodes. */
final class Quadrature {
    private static final int MOST_EVEN_NODES = 8192;
    private static final int GAUSS_POINTS = 4;
    private static final double WIDEST_PANEL = Azimuth.TURN / 256;

    /** Equally spaced nodes in bit-reversed order, so that the first 2^k of them are equally spaced too. */
    private static final class Even {
        static final double[] COS = new double[MOST_EVEN_NODES];
        static final double[] SIN = new double[MOST_EVEN_NODES];

        static {
            for (int i = 0; i < MOST_EVEN_NODES; i++) {
                double phi = Azimuth.TURN * Integer.toUnsignedLong(Integer.reverse(i)) / 0x1p32;
                COS[i] = Math.cos(phi);
                SIN[i] = Math.sin(phi);
            }
        }

        private Even() {}
    }

    private final Kernel kernel;
    private final boolean uniform;
    private final Particles nodes = new Particles();
    private double[] term = {};

    Quadrature(Acceptance acceptance, Kernel kernel) {
        this.kernel = kernel;
        uniform = acceptance.isUniform();
        if (!uniform) {
            placeGaussNodes(acceptance);
        }
    }

    private void placeGaussNodes(Acceptance acceptance) {
        GaussIntegrator rule = new GaussIntegratorFactory().legendre(GAUSS_POINTS, 0, 1);
        double[] edges = acceptance.edges();
        for (int piece = 1; piece < edges.length; piece++) {
            int panels = (int) Math.ceil((edges[piece] - edges[piece - 1]) / WIDEST_PANEL);
            for (int panel = 0; panel < panels; panel++) {
                double width = (edges[piece] - edges[piece - 1]) / panels;
                for (int i = 0; i < GAUSS_POINTS; i++) {
                    double phi = edges[piece - 1] + (panel + rule.getPoint(i)) * width;
                    nodes.add(phi, rule.getWeight(i) * width * acceptance.efficiency(phi));
                }
            }
        }
        if (nodes.size() == 0) {
            throw new IllegalArgumentException("the acceptance has no live sector of any width");
        }
    }

    /** The means of cos kφ and sin kφ. */
    Fourier means(int order) {
        Fourier one = new Fourier(order);
        one.cos[0] = 1;
        return uniform ? one : meansOver(one, order, 1);
    }

    /**
     * The means of cos kφ / f and sin kφ / f, for a positive f.
     *
     * @param width about the angle over which f doubles from its lowest point
     */
    Fourier meansOver(Fourier density, int order, double width) {
        // The error of equally spaced nodes falls as exp(−nodes × width).
        int count = uniform
                ? Integer.highestOneBit((int) Math.min(MOST_EVEN_NODES, 2 * (4 * order + 20 / width)))
                : Kernel.padded(nodes.size());
        double[] cos = uniform ? Even.COS : nodes.cosines(kernel);
        double[] sin = uniform ? Even.SIN : nodes.sines(kernel);
        if (term.length < count) {
            term = new double[count];
        }
        kernel.invert(density, cos, sin, term, count);
        if (uniform) {
            for (int i = 0; i < count; i++) {
                term[i] *= 1.0 / count;
            }
        } else {
            double[] weights = nodes.weights();
            double total = 0;
            for (int i = 0; i < nodes.size(); i++) {
                total += weights[i];
            }
            for (int i = 0; i < nodes.size(); i++) {
                term[i] *= weights[i] / total;
            }
            Arrays.fill(term, nodes.size(), count, 0);
        }
        return kernel.moments(order, term, cos, sin, count);
    }
}
