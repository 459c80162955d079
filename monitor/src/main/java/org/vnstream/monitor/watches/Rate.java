package org.vnstream.monitor.watches;

import java.util.Comparator;
import java.util.List;
import org.vnstream.avro.AlertKind;
import org.vnstream.avro.Tolerance;

/** Events in a window of collision time. */
record Rate(long windowMs) implements Watch {
    private static final int WINDOWS = 3;

    @Override
    public Spec spec() {
        return new Spec(
                "Rate",
                "",
                AlertKind.NO_DATA,
                new Tolerance("rate", 0.5, 0.9, Watches.NEVER),
                Against.OWN_BASELINE,
                false,
                List.of("duplicatedEvents", "mix"));
    }

    @Override
    public double[] observe(Window window) {
        return new double[] {(double) (window.fitted() + window.rejected()), 1};
    }

    /** A half and a double are changes of the same size. */
    @Override
    public List<Deviation> compare(double[] seen, double[] base, double tolerance) {
        double now = seen[0] / seen[1];
        double usual = base[0] / base[1];
        double sigmas = (now - usual) / Math.sqrt(Math.max(now, usual) * (1 / seen[1] + 1 / base[1]));
        return List.of(Deviation.normal(
                (now - usual) / Math.max(now, usual),
                sigmas,
                1,
                null,
                () -> Deviation.say(
                        "The rate has changed by %+.0f%%: it is %.4g Hz against %.4g.",
                        100 * (now / usual - 1), 1000 * now / (double) windowMs, 1000 * usual / (double) windowMs)));
    }

    /** A pause leaves two windows half empty, so the least change of three in a row counts. */
    @Override
    public List<Deviation> compareRecent(List<double[]> recent, double[] base, double tolerance) {
        Deviation least = recent.stream()
                .map(window -> compare(window, base, tolerance).get(0))
                .min(Comparator.comparingDouble(Deviation::weight))
                .orElseThrow();
        return List.of(
                recent.size() < WINDOWS
                        ? new Deviation(least.size(), least.sigmas(), 1, null, true, least.sentence())
                        : least.pooled());
    }
}
