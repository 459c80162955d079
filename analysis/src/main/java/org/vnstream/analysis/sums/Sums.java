package org.vnstream.analysis.sums;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.vnstream.schemas.VnstreamException;

/** What all observables of a run keep of some events. */
public final class Sums {
    /** What the objects around some numbers take, in numbers. */
    private static final int OVERHEAD = 12;

    final Map<String, Cells> byName = new LinkedHashMap<>();

    /** The sums of no events. */
    public Sums(List<Layout> layouts) {
        for (Layout layout : layouts) {
            if (byName.put(layout.name(), new Cells(layout)) != null) {
                throw new IllegalArgumentException("two observables are named " + layout.name());
            }
        }
    }

    public Cells of(Layout layout) {
        return named(layout.name());
    }

    Cells named(String name) {
        Cells cells = byName.get(name);
        if (cells == null) {
            throw new VnstreamException(
                    "these sums have no observable " + name + ": it is of other settings, or of a newer vnstream");
        }
        return cells;
    }

    /** Adds the events of other sums, which stay as they are. */
    public void merge(Sums other) {
        other.byName.forEach((name, cells) -> named(name).merge(cells));
    }

    /** Adds the events of other sums, but not to observables that these lack. */
    public void mergeShared(Sums other) {
        byName.forEach((name, cells) -> cells.merge(other.named(name)));
    }

    /** About how many numbers would take the memory that it does. */
    public int footprint() {
        int numbers = 0;
        for (Cells cells : byName.values()) {
            numbers += OVERHEAD + cells.byKey.size() * (OVERHEAD + cells.layout.size());
        }
        return numbers;
    }
}
