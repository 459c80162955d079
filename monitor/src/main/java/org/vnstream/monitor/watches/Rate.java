package org.vnstream.monitor.watches;

import java.util.List;
import java.util.Map;
import org.vnstream.avro.AlertKind;
import org.vnstream.avro.Tolerance;

/** Events in a window of collision time. */
record Rate(long windowMs) implements Watch {
    @Override
    public Spec spec() {
        return new Spec(
                "Rate",
                "",
                AlertKind.NO_DATA,
                new Tolerance("rate", 0.5, 0.9, Watches.NEVER),
                Against.CLOCK,
                false,
                Map.of("duplicatedEvents", ANY, "mix", ANY));
    }

    @Override
    public double[] observe(Window window) {
        return new double[] {(double) (window.fitted() + window.rejected()), 1};
    }

    /** A half and a double are changes of the same size. */
    @Override
    public List<Deviation> compare(double[] seen, double[] base, double tolerance, DeclaredChange declared) {
        double now = seen[0] / seen[1];
        double usual = base[0] / base[1];
        double higher = Math.max(Math.max(now, usual), Double.MIN_NORMAL);
        double error = Math.sqrt((1 / seen[1] + 1 / base[1]) / higher);
        double size = (now - usual) / higher;
        return List.of(Deviation.normal(
                size,
                error,
                size / error,
                1,
                null,
                () -> Deviation.say(
                        "The rate has changed by %+.0f%%: it is %.4g Hz against %.4g.",
                        100 * (now / usual - 1), 1000 * now / (double) windowMs, 1000 * usual / (double) windowMs)));
    }
}
