package org.vnstream.analysis.calibration;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.vnstream.analysis.columns.Edges;
import org.vnstream.analysis.detector.Detector;
import org.vnstream.avro.AcceptanceCell;
import org.vnstream.avro.Range;
import org.vnstream.schemas.VnstreamException;

/** The cells that a calibration is to have. A list of edges that is empty does not divide the detector. */
public record CellEdges(
        List<Double> eta,
        List<Double> pt,
        List<Double> vertexZ,
        List<Double> centrality,
        boolean byCharge,
        boolean byRun) {
    /** The whole detector is one cell. */
    public static final CellEdges NONE = new CellEdges(List.of(), List.of(), List.of(), false);

    /** Cells that hold for every centrality and run. */
    public CellEdges(List<Double> eta, List<Double> pt, List<Double> vertexZ, boolean byCharge) {
        this(eta, pt, vertexZ, List.of(), byCharge, false);
    }

    /** Every cell of one run, with a flat acceptance. */
    List<AcceptanceCell> cells() {
        List<@Nullable Range> etas = ranges("--eta-cells", eta);
        List<@Nullable Range> pts = ranges("--pt-cells", pt);
        List<@Nullable Range> vertices = ranges("--vertex-z-cells", vertexZ);
        List<@Nullable Range> centralities = ranges("--centrality-cells", centrality);
        List<@Nullable Integer> charges = byCharge ? Arrays.asList(-1, 1, 0) : Collections.singletonList(null);
        long count = (long) etas.size() * pts.size() * vertices.size() * centralities.size() * charges.size();
        if (count > Detector.MAX_CELLS) {
            throw new VnstreamException("these edges make " + count + " cells, and the limit is " + Detector.MAX_CELLS);
        }
        List<AcceptanceCell> cells = new ArrayList<>();
        for (Range inCentrality : centralities) {
            for (Range inEta : etas) {
                for (Range inPt : pts) {
                    for (Range inZ : vertices) {
                        charges.forEach(charge -> cells.add(
                                new AcceptanceCell(inEta, inPt, inZ, charge, List.of(1f), null, inCentrality, null)));
                    }
                }
            }
        }
        return cells;
    }

    private static List<@Nullable Range> ranges(String option, List<Double> given) {
        List<@Nullable Range> ranges = new ArrayList<>();
        if (given.isEmpty()) {
            ranges.add(null);
            return ranges;
        }
        Edges edges = new Edges(option, given, Detector.MAX_CELLS);
        IntStream.range(0, edges.ranges()).forEach(i -> ranges.add(new Range(edges.low(i), edges.high(i))));
        return ranges;
    }
}
