package org.vnstream.analysis.detector;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.vnstream.analysis.columns.Divisions;
import org.vnstream.analysis.columns.Interval;
import org.vnstream.analysis.columns.Steps;
import org.vnstream.schemas.FloatColumn;
import org.vnstream.schemas.VnstreamException;

/** Finds which of some boxes holds a point. All their edges make a grid, which is a table. */
final class CellGrid {
    private static final int MOST_ENTRIES = 4_000_000;

    private final Steps[] edges;
    private final int[] boxes;

    /** Each box has an interval for every dimension. {@code what} names them in an error. */
    CellGrid(String what, List<List<Interval>> given) {
        edges = new Steps[given.get(0).size()];
        long size = 1;
        for (int d = 0; d < edges.length; d++) {
            int dimension = d;
            edges[d] = new Steps(FloatColumn.values(given.stream()
                    .map(box -> box.get(dimension))
                    .filter(range -> !range.equals(Interval.ALL))
                    .flatMap(range -> Stream.of(range.low(), range.high()))
                    .distinct()
                    .sorted()
                    .toList()));
            size *= edges[d].size() + 1;
            if (size > MOST_ENTRIES) {
                throw new VnstreamException(
                        "the cells of " + what + " have too many different edges: let them share some");
            }
        }
        boxes = new int[(int) size];
        Arrays.fill(boxes, -1);
        for (int box = 0; box < given.size(); box++) {
            fill(what, given.get(box), box, 0, 0);
        }
    }

    /** Whether any box is limited in a dimension. */
    boolean uses(int dimension) {
        return edges[dimension].size() > 0;
    }

    /** The index of the box, or −1. A coordinate that is not used may be NaN. */
    int find(float... point) {
        int entry = 0;
        for (int d = 0; d < edges.length; d++) {
            entry = entry * (edges[d].size() + 1) + step(d, point[d]);
        }
        return boxes[entry];
    }

    /** A value in each stretch between the edges of a dimension, or NaN alone if it has none. */
    float[] samples(int dimension) {
        return uses(dimension)
                ? Arrays.copyOf(edges[dimension].edges(), edges[dimension].size() - 1)
                : new float[] {Float.NaN};
    }

    /** Adds its edges in the first dimensions, which are these quantities. */
    void divide(Divisions divisions, Divisions.Quantity... dimensions) {
        for (int d = 0; d < dimensions.length; d++) {
            divisions.add(dimensions[d], edges[d].edges());
        }
    }

    /** How many edges lie at or under a value. */
    private int step(int dimension, float value) {
        return edges[dimension].count(value);
    }

    private void fill(String what, List<Interval> box, int index, int dimension, int entry) {
        if (dimension == edges.length) {
            if (boxes[entry] >= 0) {
                throw new VnstreamException("cells %d and %d of %s overlap, counted in the order of their first rows"
                        .formatted(boxes[entry] + 1, index + 1, what));
            }
            boxes[entry] = index;
            return;
        }
        Interval range = box.get(dimension);
        int end = range.equals(Interval.ALL) ? edges[dimension].size() + 1 : step(dimension, range.high());
        for (int step = step(dimension, range.low()); step < end; step++) {
            fill(what, box, index, dimension + 1, entry * (edges[dimension].size() + 1) + step);
        }
    }
}
