package org.vnstream.estimator;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What cells add to the conditional log-likelihood. The basis is centred on the event's own mixture of cells, m, and
 * with d_c = m_c − m what is left of their normalisations is −Σ_c W_c log(1 + d_c·η). For one cell that is nothing.
 */
final class CellTerm {
    private final Basis basis;
    private final Kernel kernel;
    private final List<Acceptance> cells;

    /** The means of cos kφ and sin kφ over each cell's acceptance, found when it first holds a particle. */
    private final @Nullable Fourier[] means;

    private final double[] weights;
    private final double[] squares;
    private final int[] present;

    /** By parameter, d_c of each cell that is present. */
    private final double[][] shifts;

    /** For each cell that is present, 1 / (1 + d_c·η) and a factor of the moment. */
    private final double[] inverse;

    private final double[] scaled;
    private int count;
    private double[][] isotropicInformation = {};

    CellTerm(Basis basis, Kernel kernel, List<Acceptance> cells) {
        this.basis = basis;
        this.kernel = kernel;
        this.cells = cells;
        means = new Fourier[cells.size()];
        weights = new double[cells.size()];
        squares = new double[cells.size()];
        present = new int[cells.size()];
        shifts = new double[basis.size()][cells.size()];
        inverse = new double[cells.size()];
        scaled = new double[cells.size()];
    }

    /** Takes an event, whose weights have a mean of 1, and centres the basis on it. */
    void load(Particles particles, double[] weight) {
        for (int c = 0; c < count; c++) {
            weights[present[c]] = 0;
            squares[present[c]] = 0;
        }
        count = 0;
        for (int i = 0; i < particles.size(); i++) {
            int cell = particles.cell(i);
            if (weights[cell] == 0 && weight[i] > 0) {
                present[count++] = cell;
            }
            weights[cell] += weight[i];
            squares[cell] += weight[i] * weight[i];
        }
        Fourier mixture = new Fourier(2 * basis.maxOrder());
        for (int c = 0; c < count; c++) {
            Fourier own = meansOf(present[c]);
            double share = weights[present[c]] / particles.size();
            for (int k = 0; k <= mixture.order; k++) {
                mixture.cos[k] += share * own.cos[k];
                mixture.sin[k] += share * own.sin[k];
            }
        }
        basis.centreOn(mixture);
        for (int c = 0; c < count; c++) {
            double[] shift = basis.sum(meansOf(present[c]));
            for (int i = 0; i < shift.length; i++) {
                shifts[i][c] = shift[i];
            }
        }
        isotropicInformation = basis.outerSum(mixture);
        moveTo(Algebra.zeros(basis.size()));
        subtractOuter(isotropicInformation, weights, 1.0 / particles.size());
    }

    /** The expected information of one particle at isotropy. */
    double[][] isotropicInformation() {
        return isotropicInformation;
    }

    /** The term itself, at the density of a series. */
    double logLikelihood(Fourier density) {
        double sum = 0;
        for (int c = 0; c < count; c++) {
            Fourier own = meansOf(present[c]);
            double seen = 0;
            for (int k = 0; k <= density.order; k++) {
                seen += density.cos[k] * own.cos[k] + density.sin[k] * own.sin[k];
            }
            sum -= weights[present[c]] * Math.log(seen);
        }
        return sum;
    }

    /** Adds the term's part of the gradient and of the negative Hessian. */
    void correct(double[] eta, double[] gradient, double[][] information) {
        moveTo(eta);
        for (int c = 0; c < count; c++) {
            scaled[c] = weights[present[c]] * inverse[c];
        }
        for (int i = 0; i < gradient.length; i++) {
            gradient[i] -= sum(scaled, shifts[i]);
        }
        subtractOuter(information, weights, 1);
    }

    /** Takes each cell's mean score out of Σ w² (x − m)(x − m)ᵀ / f². */
    void correctScatter(double[] eta, double[][] scatter) {
        moveTo(eta);
        subtractOuter(scatter, squares, 1);
    }

    private void moveTo(double[] eta) {
        for (int c = 0; c < count; c++) {
            double seen = 1;
            for (int i = 0; i < eta.length; i++) {
                seen += shifts[i][c] * eta[i];
            }
            inverse[c] = 1 / seen;
        }
    }

    private void subtractOuter(double[][] matrix, double[] byCell, double scale) {
        for (int i = 0; i < shifts.length; i++) {
            for (int c = 0; c < count; c++) {
                scaled[c] = scale * byCell[present[c]] * inverse[c] * inverse[c] * shifts[i][c];
            }
            for (int j = 0; j <= i; j++) {
                matrix[i][j] -= sum(scaled, shifts[j]);
                matrix[j][i] = matrix[i][j];
            }
        }
    }

    /** Σ a_c b_c over the cells that are present. */
    private double sum(double[] a, double[] b) {
        double sum = 0;
        for (int c = 0; c < count; c++) {
            sum += a[c] * b[c];
        }
        return sum;
    }

    private Fourier meansOf(int cell) {
        Fourier known = means[cell];
        if (known == null) {
            known = new Quadrature(cells.get(cell), kernel).means(2 * basis.maxOrder());
            means[cell] = known;
        }
        return known;
    }
}
