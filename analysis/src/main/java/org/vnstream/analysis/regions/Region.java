package org.vnstream.analysis.regions;

import java.util.Collections;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.vnstream.analysis.columns.Columns;
import org.vnstream.analysis.columns.Divisions;
import org.vnstream.analysis.columns.Divisions.Quantity;
import org.vnstream.analysis.columns.Interval;
import org.vnstream.analysis.columns.RequiredColumns;
import org.vnstream.analysis.columns.RequiredColumns.Column;
import org.vnstream.analysis.selection.Selection;
import org.vnstream.avro.RegionSpec;
import org.vnstream.schemas.VnstreamException;

/**
 * A set of the selected particles, by cuts.
 *
 * @param bits a track is in it if it has all of these: the region's own, and that of {@link #ALL} unless the region is a
 *     reference
 */
public record Region(
        String name,
        long bits,
        Interval eta,
        Interval y,
        Interval pt,
        Interval charge,
        @Nullable Set<Integer> pid) {
    /** The selected particles that are in no reference region, and so are fitted. */
    public static final Region ALL =
            new Region("all", 1L << 62, Interval.ALL, Interval.ALL, Interval.ALL, Interval.ALL, null);

    /** Throws a {@link VnstreamException} if it is invalid, or the selection leaves it empty. */
    static Region of(RegionSpec spec, long bit, Selection selection, RequiredColumns required) {
        String name = spec.getName();
        if (!name.matches("[A-Za-z0-9_][A-Za-z0-9_+-]{0,39}")) {
            throw new VnstreamException(
                    "a region's name has 1 to 40 letters, digits, _, + or -, and does not start with a sign");
        }
        String option = "--region " + name;
        Region region = new Region(
                name,
                spec.getReference() ? bit : bit | ALL.bits,
                Interval.of("the eta of " + option, spec.getEta()),
                Interval.of("the y of " + option, spec.getY()),
                Interval.of("the pt of " + option, spec.getPt()),
                Interval.ofCharge("the charge of " + option, spec.getCharge()),
                spec.getPid() == null ? null : Set.copyOf(spec.getPid()));
        if (!region.eta.overlaps(selection.eta()) || !region.pt.overlaps(selection.pt())) {
            throw new VnstreamException(
                    option + " is empty: --eta-min, --eta-max, --pt-min and --pt-max hold for regions too");
        }
        if (spec.getReference()
                && Stream.of(spec.getEta(), spec.getY(), spec.getPt(), spec.getCharge(), spec.getPid())
                        .allMatch(Objects::isNull)) {
            throw new VnstreamException(option + " is a reference without a cut, which would leave no particle to fit");
        }
        required.add(spec.getEta() != null, option, Column.ETA);
        required.add(spec.getY() != null, option, Column.PT, Column.ETA, Column.PID);
        required.add(spec.getPt() != null, option, Column.PT);
        required.add(spec.getCharge() != null, option, Column.CHARGE);
        required.add(spec.getPid() != null, option, Column.PID);
        return region;
    }

    static Region inEta(String name, long bit, float low, float high) {
        return new Region(
                name, bit | ALL.bits, new Interval(low, high), Interval.ALL, Interval.ALL, Interval.ALL, null);
    }

    /** Whether its particles stay out of the fit, and out of every region that is no reference. */
    public boolean isReference() {
        return (bits & ALL.bits) == 0;
    }

    /** Adds every edge on whose two sides {@link #holds} may differ, but for that of the charge at 0. */
    void divide(Divisions divisions) {
        divisions.add(Quantity.ETA, eta);
        divisions.add(Quantity.PT, pt);
        divisions.add(Quantity.RAPIDITY, y);
        divisions.species.addAll(pid == null ? Set.of() : pid);
    }

    boolean holds(Columns columns, int row) {
        return eta.holds(Columns.at(columns.eta, row))
                && pt.holds(Columns.at(columns.pt, row))
                && charge.holds(Math.signum(Columns.at(columns.charge, row)))
                && (y.equals(Interval.ALL) || y.holds(columns.of(Quantity.RAPIDITY)[row]))
                && (pid == null || pid.contains(columns.pid(row)));
    }

    /** Whether one particle could be in both. */
    public boolean overlaps(Region other) {
        return isReference() == other.isReference()
                && eta.overlaps(other.eta)
                && y.overlaps(other.y)
                && pt.overlaps(other.pt)
                && charge.overlaps(other.charge)
                && (pid == null || other.pid == null || !Collections.disjoint(pid, other.pid));
    }
}
