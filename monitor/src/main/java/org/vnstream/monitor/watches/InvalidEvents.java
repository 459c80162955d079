package org.vnstream.monitor.watches;

import java.util.List;
import java.util.Map;
import org.vnstream.avro.AlertKind;
import org.vnstream.avro.Tolerance;

/** The share of events that are invalid or cannot be fitted. Small ones are part of any beam, unless they are all there is. */
record InvalidEvents(double limit) implements Watch {

    @Override
    public Spec spec() {
        return new Spec(
                "Rejected events",
                "",
                AlertKind.FIT_QUALITY,
                new Tolerance("invalid", limit, Math.max(limit, 0.5), Watches.NEVER),
                Against.LIMIT,
                true,
                Map.of());
    }

    @Override
    public double[] observe(Window window) {
        return new double[] {
            (double) (window.fitted() + window.rejected()), (double) (window.rejected() - window.small())
        };
    }

    @Override
    public List<Deviation> compare(double[] seen, double[] base, double tolerance, DeclaredChange declared) {
        return List.of(Shares.aboveLimit(seen[1], seen[0], tolerance, "were rejected"));
    }
}
