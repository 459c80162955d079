package org.vnstream.monitor.watches;

import java.util.List;
import java.util.Map;
import org.vnstream.avro.AlertKind;
import org.vnstream.avro.Tolerance;

/** The share of events with too few particles to be fitted. Minimum bias has many, so only most of them is a fault. */
record SmallEvents() implements Watch {
    @Override
    public Spec spec() {
        return new Spec(
                "Small events",
                "",
                AlertKind.FIT_QUALITY,
                new Tolerance("small", 0.5, 0.9, Watches.NEVER),
                Against.LIMIT,
                false,
                Map.of("charge", ANY, "map", ANY));
    }

    @Override
    public double[] observe(Window window) {
        return new double[] {(double) (window.fitted() + window.rejected()), (double) window.small()};
    }

    @Override
    public List<Deviation> compare(double[] seen, double[] base, double tolerance, DeclaredChange declared) {
        return List.of(Shares.aboveLimit(seen[1], seen[0], tolerance, "had too low a multiplicity to be fitted"));
    }
}
