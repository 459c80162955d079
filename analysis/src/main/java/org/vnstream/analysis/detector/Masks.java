package org.vnstream.analysis.detector;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.vnstream.analysis.columns.Interval;
import org.vnstream.avro.AcceptanceCell;
import org.vnstream.avro.AcceptanceKind;
import org.vnstream.avro.AcceptanceSpec;
import org.vnstream.avro.Area;
import org.vnstream.avro.Range;
import org.vnstream.avro.Sector;
import org.vnstream.estimator.Acceptance;
import org.vnstream.estimator.Azimuth;
import org.vnstream.schemas.CellSectors;
import org.vnstream.schemas.Defaults;
import org.vnstream.schemas.VnstreamException;

/** Makes areas of an acceptance dead. */
final class Masks {
    /** An end of a range of η that nothing reaches. */
    private static final double FAR = 1e6;
    /** For an acceptance that is a formula. */
    private static final int SAMPLES = 720;

    private Masks() {}

    /** Null is a perfect detector. */
    static AcceptanceSpec applied(@Nullable AcceptanceSpec spec, List<Area> masks) {
        masks.forEach(Masks::requireValid);
        List<AcceptanceCell> cells = spec == null ? null : spec.getCells();
        if (cells == null && masks.stream().allMatch(mask -> mask.getEta() == null)) {
            return new AcceptanceSpec(AcceptanceKind.TABLE, masked(sectorsOf(spec), masks));
        }
        if (cells == null) {
            cells = List.of(new AcceptanceCell());
            CellSectors.set(cells.get(0), sectorsOf(spec));
        }
        List<AcceptanceCell> split = new ArrayList<>();
        for (AcceptanceCell cell : cells) {
            Range whole = Objects.requireNonNullElse(cell.getEta(), new Range(-FAR, FAR));
            double[] edges = edges(whole, masks.stream().map(Area::getEta));
            for (int i = 1; i < edges.length; i++) {
                double middle = (edges[i - 1] + edges[i]) / 2;
                AcceptanceCell part = Defaults.copyOf(cell);
                part.setEta(edges.length == 2 ? cell.getEta() : new Range(edges[i - 1], edges[i]));
                CellSectors.set(
                        part,
                        masked(
                                CellSectors.of(cell),
                                masks.stream()
                                        .filter(mask -> mask.getEta() == null || holds(mask.getEta(), middle))
                                        .toList()));
                split.add(part);
            }
        }
        return new AcceptanceSpec(AcceptanceKind.TABLE, List.of(), split);
    }

    private static void requireValid(Area mask) {
        Range phi = mask.getPhi();
        if (phi != null
                && !(Math.abs(phi.getLow()) <= 720
                        && phi.getHigh() > phi.getLow()
                        && phi.getHigh() - phi.getLow() <= 360)) {
            throw new VnstreamException(
                    "a mask's phi cannot run from " + phi.getLow() + " to " + phi.getHigh() + " degrees");
        }
        if (Interval.of("a mask's eta", mask.getEta()).equals(Interval.ALL)
                && (phi == null || phi.getHigh() - phi.getLow() == 360)) {
            throw new VnstreamException(
                    "a mask needs a range of phi, of eta, or both: this one covers the whole detector");
        }
    }

    private static List<Sector> sectorsOf(@Nullable AcceptanceSpec spec) {
        if (spec != null && spec.getKind() == AcceptanceKind.TABLE) {
            return spec.getSectors();
        }
        Acceptance formula = Acceptances.of(spec);
        int count = spec == null ? 1 : SAMPLES;
        double width = Azimuth.TURN / count;
        return IntStream.range(0, count)
                .mapToObj(i -> new Sector(i * width, (i + 1) * width, formula.efficiency((i + 0.5) * width)))
                .toList();
    }

    private static List<Sector> masked(List<Sector> sectors, List<Area> masks) {
        List<Range> dead = new ArrayList<>();
        for (Area mask : masks) {
            Range phi = Objects.requireNonNullElse(mask.getPhi(), new Range(0.0, 360.0));
            IntStream.rangeClosed(-3, 3)
                    .forEach(turns -> dead.add(new Range(
                            Math.toRadians(phi.getLow() + 360 * turns), Math.toRadians(phi.getHigh() + 360 * turns))));
        }
        List<Sector> split = new ArrayList<>();
        for (Sector sector : sectors) {
            double[] edges = edges(new Range(sector.getPhiLow(), sector.getPhiHigh()), dead.stream());
            for (int i = 1; i < edges.length; i++) {
                double middle = (edges[i - 1] + edges[i]) / 2;
                split.add(new Sector(
                        edges[i - 1],
                        edges[i],
                        dead.stream().anyMatch(range -> holds(range, middle)) ? 0 : sector.getEfficiency()));
            }
        }
        return split;
    }

    /** The ends of a range and, between them, those of the cuts. Slivers that only rounding makes are left out. */
    private static double[] edges(Range whole, Stream<@Nullable Range> cuts) {
        DoubleStream inside = cuts.filter(Objects::nonNull)
                .flatMapToDouble(cut -> DoubleStream.of((float) cut.getLow(), (float) cut.getHigh()))
                .filter(edge -> edge > whole.getLow() + 1e-5 && edge < whole.getHigh() - 1e-5);
        return DoubleStream.concat(DoubleStream.of(whole.getLow(), whole.getHigh()), inside)
                .sorted()
                .distinct()
                .toArray();
    }

    private static boolean holds(Range range, double value) {
        return value >= range.getLow() && value < range.getHigh();
    }
}
