package org.vnstream.estimator;

import org.jspecify.annotations.Nullable;

/**
 * Finds the lowest point of a density on the circle, by branch and bound. Over an arc of width h a function lies at
 * most h²/8 times its largest second derivative under the lower of its ends, so no dip can be missed.
 */
final class MinimumSearch {
    private static final int ARCS_PER_WAVE = 8;
    private static final double NARROWEST_ARC = 1e-7;

    /** The density and its first two derivatives at one angle. */
    record Point(double phi, double height, double slope, double curvature) {}

    private final Basis basis;
    private final double[][] grid;
    private final double spacing;

    private double[] eta = {};
    private double constant;
    private double secondBound;
    private double fourthBound;
    private double ceiling;
    private @Nullable Point lowest;

    MinimumSearch(Basis basis) {
        this.basis = basis;
        int arcs = (int) Math.round(ARCS_PER_WAVE * basis.maxOrder() * basis.period() / Azimuth.TURN);
        spacing = basis.period() / arcs;
        grid = new double[arcs + 1][];
        for (int i = 0; i <= arcs; i++) {
            grid[i] = basis.at(i * spacing);
        }
    }

    /** The lowest point of the density of η, or null if it is nowhere under the level. */
    @Nullable
    Point lowestUnder(double level, double[] parameters) {
        eta = parameters;
        constant = basis.constant(eta);
        if (!(constant - basis.bound(eta, 0) < level)) {
            return null;
        }
        secondBound = basis.bound(eta, 2);
        fourthBound = basis.bound(eta, 4);
        ceiling = level;
        lowest = null;
        Point[] points = new Point[grid.length];
        for (int i = 0; i < grid.length; i++) {
            points[i] = visit(i * spacing, grid[i]);
        }
        for (int i = 1; i < grid.length; i++) {
            search(points[i - 1], points[i]);
        }
        return lowest;
    }

    private void search(Point left, Point right) {
        double width = right.phi - left.phi;
        double sag = width * width / 8;
        if (Math.min(left.height, right.height) - secondBound * sag >= ceiling || width < NARROWEST_ARC) {
            return;
        }
        double leastCurvature = Math.min(left.curvature, right.curvature) - fourthBound * sag;
        double mostCurvature = Math.max(left.curvature, right.curvature) + fourthBound * sag;
        if (leastCurvature > 0) {
            if (left.slope < 0 && right.slope > 0) {
                descend(left, right);
            }
        } else if (Math.min(left.height, right.height) - Math.max(0, mostCurvature) * sag < ceiling) {
            Point middle = visit(left.phi + width / 2);
            search(left, middle);
            search(middle, right);
        }
    }

    /** Newton's method on the slope, over an arc where the density is convex. */
    private void descend(Point left, Point right) {
        double low = left.phi;
        double high = right.phi;
        double phi = low + (high - low) * left.slope / (left.slope - right.slope);
        while (high - low > NARROWEST_ARC) {
            Point point = visit(phi);
            double step = -point.slope / point.curvature;
            if (Math.abs(step) < NARROWEST_ARC) {
                return;
            }
            if (step > 0) {
                low = phi;
            } else {
                high = phi;
            }
            phi = phi + step > low && phi + step < high ? phi + step : (low + high) / 2;
        }
    }

    private Point visit(double phi) {
        return visit(phi, basis.at(phi));
    }

    private Point visit(double phi, double[] x) {
        Point point = point(basis, eta, constant, phi, x);
        if (point.height < ceiling) {
            ceiling = point.height;
            lowest = point;
        }
        return point;
    }

    /** The density of η, whose constant term is given, at an angle whose x is given. */
    static Point point(Basis basis, double[] eta, double constant, double phi, double[] x) {
        double height = constant;
        double slope = 0;
        double curvature = 0;
        for (int h = 0; h < basis.harmonics(); h++) {
            int n = basis.order(h);
            double wave = eta[2 * h] * x[2 * h] + eta[2 * h + 1] * x[2 * h + 1];
            height += wave;
            slope += n * (eta[2 * h + 1] * x[2 * h] - eta[2 * h] * x[2 * h + 1]);
            curvature -= n * n * wave;
        }
        return new Point(phi, height, slope, curvature);
    }
}
