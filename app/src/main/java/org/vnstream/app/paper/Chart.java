package org.vnstream.app.paper;

import java.util.Arrays;
import java.util.List;

/**
 * One panel of a figure.
 *
 * @param title what it shows
 * @param xLabel the name of its horizontal axis
 * @param yLabel that of the vertical one
 * @param x ascending positions, shared by every series
 * @param categories a name for each position, or none
 * @param series what is drawn
 */
record Chart(String title, String xLabel, String yLabel, List<Double> x, List<String> categories, List<Series> series) {
    /** How a series is drawn. */
    enum Style {
        POINTS,
        LINE
    }

    /** A value for each position, and an error for each or none. */
    record Series(String label, Style style, List<Double> y, List<Double> errors) {
        static Series of(String label, Style style, double[] y) {
            return new Series(label, style, boxed(y), List.of());
        }
    }

    /** Equal bins from 0. */
    record Bins(int count, double high) {
        List<Double> centres() {
            double[] centres = new double[count];
            Arrays.setAll(centres, bin -> (bin + 0.5) * high / count);
            return boxed(centres);
        }

        /** Adds the weight, per unit of the quantity, to the bin of each value in range. */
        void fill(double[] histogram, double[] values, double weight) {
            for (double value : values) {
                if (value >= 0 && value < high) {
                    histogram[Math.min(count - 1, (int) (value / high * count))] += weight * count / high;
                }
            }
        }

        Series density(String label, double[] values) {
            double[] histogram = new double[count];
            fill(histogram, values, 1.0 / values.length);
            return Series.of(label, Style.LINE, histogram);
        }
    }

    static List<Double> boxed(double[] values) {
        return Arrays.stream(values).boxed().toList();
    }
}
