package org.vnstream.formats.files;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.TreeSet;
import org.vnstream.avro.Sector;
import org.vnstream.formats.files.ReadOptions.Gaps;
import org.vnstream.formats.files.ReadOptions.Overlaps;
import org.vnstream.formats.files.text.Lines;

/** Lays the rows of an acceptance table around the circle, and settles their gaps and overlaps. */
final class SectorRows {
    /** The widest gap or overlap that is put down to rounding, in radians: 6.28 passes for 2 pi. */
    static final double ROUNDING = 0.005;

    private static final double TURN = 2 * Math.PI;

    /** A row of the table. One whose upper edge is the smaller spans the angle at which the table starts. */
    record Row(double low, double high, double efficiency, long line) {
        Row fromDegrees() {
            return new Row(low / 360 * TURN, high / 360 * TURN, efficiency, line);
        }

        double width() {
            return high > low ? high - low : wrap(high - low);
        }

        boolean covers(double phi) {
            return wrap(phi - low) < width();
        }
    }

    private final List<Row> rows;
    private final ReadOptions options;
    private final Lines lines;

    SectorRows(List<Row> rows, ReadOptions options, Lines lines) {
        this.rows = rows;
        this.options = options;
        this.lines = lines;
    }

    private static double wrap(double phi) {
        return phi - TURN * Math.floor(phi / TURN);
    }

    /** Ascending sectors from exactly 0 to exactly 2 pi. */
    List<Sector> sectors() {
        TreeSet<Double> edges = new TreeSet<>(List.of(TURN));
        double rounding = ROUNDING;
        for (Row row : rows) {
            if (row.width() > TURN + ROUNDING) {
                throw lines.fault(row.line, "the sector is wider than the whole circle");
            }
            edges.add(wrap(row.low));
            edges.add(wrap(row.high));
            rounding = Math.min(rounding, row.width() / 4);
        }
        List<Sector> sectors = new ArrayList<>();
        double low = 0;
        for (double high : edges.tailSet(0.0, false).headSet(TURN, true)) {
            // A sliver between two edges that were meant to be one goes to the sector after it.
            if (high - low >= rounding) {
                Double previous = edges.lower(high);
                double from = previous == null ? 0 : previous;
                sectors.add(new Sector(low, high, efficiency(from, high)));
                low = high;
            }
        }
        sectors.get(sectors.size() - 1).setPhiHigh(TURN);
        return sectors;
    }

    private double efficiency(double low, double high) {
        List<Row> covering =
                rows.stream().filter(row -> row.covers((low + high) / 2)).toList();
        if (covering.isEmpty()) {
            if (options.gaps() == Gaps.REFUSE) {
                Row before = rows.stream()
                        .min(Comparator.comparingDouble(row -> wrap((low + high) / 2 - row.high)))
                        .orElseThrow();
                throw lines.fault(
                        before.line,
                        "there is a gap after this sector: no row covers " + range(low, high)
                                + ". Add one, or give --acceptance-gaps dead (efficiency 0) or --acceptance-gaps full"
                                + " (efficiency 1)");
            }
            return options.gaps() == Gaps.DEAD ? 0 : 1;
        }
        if (covering.size() > 1 && options.overlaps() == Overlaps.REFUSE) {
            throw lines.fault(
                    covering.get(1).line,
                    "the sector overlaps that of line " + covering.get(0).line + " in "
                            + range(low, high)
                            + ". Mend the edges, or give --acceptance-overlaps last (the later row holds)"
                            + " or --acceptance-overlaps multiply");
        }
        return options.overlaps() == Overlaps.MULTIPLY
                ? covering.stream().mapToDouble(Row::efficiency).reduce(1, (a, b) -> a * b)
                : covering.get(covering.size() - 1).efficiency;
    }

    private static String range(double low, double high) {
        return String.format(
                Locale.ROOT,
                "%.4f to %.4f rad (%.1f to %.1f degrees)",
                low,
                high,
                Math.toDegrees(low),
                Math.toDegrees(high));
    }
}
