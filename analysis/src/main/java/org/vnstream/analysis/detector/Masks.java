package org.vnstream.analysis.detector;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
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

/** Makes areas of an acceptance dead, or changes their efficiency. */
public final class Masks {
    /** An end of a range of η that nothing reaches. */
    private static final double FAR = 1e6;
    /** An acceptance that is a formula becomes a table of this many sectors before it is masked. */
    private static final int SAMPLES = 720;

    private Masks() {}

    /** The table in which these areas are dead. Null is a perfect detector. */
    public static AcceptanceSpec applied(@Nullable AcceptanceSpec spec, List<Area> masks) {
        masks.forEach(Masks::requireValid);
        return scaled(spec, masks, area -> 0);
    }

    /** The table in which the efficiency of each area is multiplied by its factor. */
    static AcceptanceSpec scaled(@Nullable AcceptanceSpec spec, Map<Area, Double> factors) {
        factors.forEach((area, factor) -> {
            requireValid(area);
            if (!(factor > 0 && factor < Double.POSITIVE_INFINITY)) {
                throw new VnstreamException("the factor on an efficiency must be above 0, not " + factor);
            }
        });
        return scaled(spec, List.copyOf(factors.keySet()), factors::get);
    }

    private static AcceptanceSpec scaled(
            @Nullable AcceptanceSpec spec, List<Area> masks, ToDoubleFunction<Area> factors) {
        List<AcceptanceCell> cells = spec == null ? null : spec.getCells();
        if (cells == null && masks.stream().allMatch(mask -> mask.getEta() == null)) {
            return new AcceptanceSpec(AcceptanceKind.TABLE, upToOne(scaled(sectorsOf(spec), masks, factors)));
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
                        scaled(
                                CellSectors.of(cell),
                                masks.stream()
                                        .filter(mask -> mask.getEta() == null || holds(mask.getEta(), middle))
                                        .toList(),
                                factors));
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

    private static List<Sector> scaled(List<Sector> sectors, List<Area> areas, ToDoubleFunction<Area> factors) {
        Map<Range, Double> byRange = new HashMap<>();
        for (Area area : areas) {
            Range phi = Objects.requireNonNullElse(area.getPhi(), new Range(0.0, 360.0));
            IntStream.rangeClosed(-3, 3)
                    .forEach(turns -> byRange.merge(
                            new Range(
                                    Math.toRadians(phi.getLow() + 360 * turns),
                                    Math.toRadians(phi.getHigh() + 360 * turns)),
                            factors.applyAsDouble(area),
                            (a, b) -> a * b));
        }
        List<Sector> split = new ArrayList<>();
        for (Sector sector : sectors) {
            double[] edges = edges(new Range(sector.getPhiLow(), sector.getPhiHigh()), byRange.keySet().stream());
            for (int i = 1; i < edges.length; i++) {
                double middle = (edges[i - 1] + edges[i]) / 2;
                double efficiency = byRange.entrySet().stream()
                        .filter(range -> holds(range.getKey(), middle))
                        .mapToDouble(Map.Entry::getValue)
                        .reduce(sector.getEfficiency(), (a, b) -> a * b);
                split.add(new Sector(edges[i - 1], edges[i], efficiency));
            }
        }
        return split;
    }

    /** Only ratios matter, and a table without cells may have no efficiency above 1. */
    private static List<Sector> upToOne(List<Sector> sectors) {
        double best = sectors.stream().mapToDouble(Sector::getEfficiency).reduce(1, Math::max);
        sectors.forEach(sector -> sector.setEfficiency(sector.getEfficiency() / best));
        return sectors;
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
