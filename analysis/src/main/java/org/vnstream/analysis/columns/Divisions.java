package org.vnstream.analysis.columns;

import java.util.EnumMap;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import org.vnstream.schemas.FloatColumn;

/** Collects every edge at which a run's settings treat tracks differently. */
public final class Divisions {
    /** What has edges. The last two belong to the event, and so are the same for all of its tracks. */
    public enum Quantity {
        ETA,
        PT,
        RAPIDITY,
        VERTEX_Z,
        CENTRALITY
    }

    /** The PDG codes that something singles out. */
    public final Set<Integer> species = new TreeSet<>();

    private final Map<Quantity, SortedSet<Float>> edges = new EnumMap<>(Quantity.class);

    public void add(Quantity quantity, float... more) {
        for (float edge : more) {
            of(quantity).add(edge + 0f);
        }
    }

    public void add(Quantity quantity, Interval range) {
        if (!range.equals(Interval.ALL)) {
            add(quantity, range.low(), range.high());
        }
    }

    public Steps steps(Quantity quantity) {
        return new Steps(FloatColumn.values(of(quantity).stream().toList()));
    }

    private SortedSet<Float> of(Quantity quantity) {
        return edges.computeIfAbsent(quantity, unused -> new TreeSet<>());
    }
}
