package org.vnstream.analysis.sums;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.vnstream.schemas.VnstreamException;

/** What all observables of a run keep of some events. */
public final class Sums {
    /** What the objects around some numbers take, in numbers. */
    private static final int OVERHEAD = 12;

    final Map<String, ObservableSums> byName = new LinkedHashMap<>();

    /** The sums of no events. */
    public Sums(List<Layout> layouts) {
        for (Layout layout : layouts) {
            if (byName.put(layout.name(), new ObservableSums(layout)) != null) {
                throw new IllegalArgumentException("two observables are named " + layout.name());
            }
        }
    }

    public ObservableSums of(Layout layout) {
        return named(layout.name());
    }

    ObservableSums named(String name) {
        ObservableSums own = byName.get(name);
        if (own == null) {
            throw new VnstreamException(
                    "these sums have no observable " + name + ": it is of other settings, or of a newer vnstream");
        }
        return own;
    }

    /** Adds the events of other sums, which stay as they are. */
    public void merge(Sums other) {
        other.byName.forEach((name, own) -> named(name).merge(own));
    }

    /** Adds the events of other sums, but not to observables that these lack. */
    public void mergeShared(Sums other) {
        byName.forEach((name, cells) -> cells.merge(other.named(name)));
    }

    /** About how many numbers would take the memory that it does. */
    public int footprint() {
        int numbers = 0;
        for (ObservableSums own : byName.values()) {
            numbers += OVERHEAD + own.byKey.size() * (OVERHEAD + own.layout.size());
        }
        return numbers;
    }
}
