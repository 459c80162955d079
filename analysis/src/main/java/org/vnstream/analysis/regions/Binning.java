package org.vnstream.analysis.regions;

import org.vnstream.analysis.columns.Divisions.Quantity;
import org.vnstream.analysis.columns.Edges;
import org.vnstream.avro.Axis;

/**
 * Bins of a column, for differential flow.
 *
 * @param field what the result is called in JSON
 * @param title the quantity, with its unit
 */
public record Binning(String field, String title, Edges edges, Quantity quantity, Slots slots) {
    public static final int MAX_BINS = 50;

    public Axis axis() {
        return new Axis(title, edges.all());
    }
}
