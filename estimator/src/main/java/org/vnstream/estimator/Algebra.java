package org.vnstream.estimator;

/** Products of the fit's small vectors and matrices, which a general library makes slower than the fit itself. */
final class Algebra {
    private Algebra() {}

    static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }

    /** a + t·b. */
    static double[] plus(double[] a, double t, double[] b) {
        double[] sum = zeros(a.length);
        for (int i = 0; i < a.length; i++) {
            sum[i] = a[i] + t * b[i];
        }
        return sum;
    }

    static double[] times(double t, double[] a) {
        double[] product = zeros(a.length);
        for (int i = 0; i < a.length; i++) {
            product[i] = t * a[i];
        }
        return product;
    }

    static double[] times(double[][] matrix, double[] a) {
        double[] product = zeros(matrix.length);
        for (int i = 0; i < product.length; i++) {
            product[i] = dot(matrix[i], a);
        }
        return product;
    }

    /** A S Aᵀ, for a symmetric S. */
    static double[][] sandwich(double[][] a, double[][] symmetric) {
        double[][] product = new double[a.length][];
        for (int i = 0; i < a.length; i++) {
            product[i] = times(a, times(symmetric, a[i]));
        }
        return product;
    }

    static double trace(double[][] matrix) {
        double sum = 0;
        for (int i = 0; i < matrix.length; i++) {
            sum += matrix[i][i];
        }
        return sum;
    }

    /** tr(A B), for a symmetric B. */
    static double traceOfProduct(double[][] a, double[][] symmetric) {
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += dot(a[i], symmetric[i]);
        }
        return sum;
    }

    /** The JVM makes an array of constant length faster, and a fit makes about a hundred of these. */
    static double[] zeros(int size) {
        return switch (size) {
            case 2 -> new double[2];
            case 4 -> new double[4];
            case 6 -> new double[6];
            case 8 -> new double[8];
            default -> new double[size];
        };
    }

    /** Zeros. The JVM makes {@code new double[n][n]} in a slow runtime call. */
    static double[][] square(int size) {
        double[][] matrix = new double[size][];
        for (int i = 0; i < size; i++) {
            matrix[i] = zeros(size);
        }
        return matrix;
    }
}
