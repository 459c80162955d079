package org.vnstream.analysis.regions;

import java.util.Arrays;
import java.util.Collections;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.vnstream.analysis.columns.Columns;
import org.vnstream.analysis.columns.Interval;
import org.vnstream.analysis.columns.RequiredColumns;
import org.vnstream.analysis.columns.RequiredColumns.Column;
import org.vnstream.analysis.selection.Selected;
import org.vnstream.analysis.selection.Selection;
import org.vnstream.avro.RegionSpec;
import org.vnstream.schemas.VnstreamException;

/** A set of the selected particles, by cuts. */
public record Region(
        String name,
        Interval eta,
        Interval y,
        Interval pt,
        Interval charge,
        @Nullable Set<Integer> pid) {
    /** Throws a {@link VnstreamException} if it is invalid, or the selection leaves it empty. */
    static Region of(RegionSpec spec, Selection selection, RequiredColumns required) {
        String name = spec.getName();
        if (!name.matches("[A-Za-z0-9_][A-Za-z0-9_+-]{0,39}")) {
            throw new VnstreamException(
                    "a region's name has 1 to 40 letters, digits, _, + or -, and does not start with a sign");
        }
        String option = "--region " + name;
        Region region = new Region(
                name,
                Interval.of("the eta of " + option, spec.getEta()),
                Interval.of("the y of " + option, spec.getY()),
                Interval.of("the pt of " + option, spec.getPt()),
                Interval.ofCharge("the charge of " + option, spec.getCharge()),
                spec.getPid() == null ? null : Set.copyOf(spec.getPid()));
        if (!region.eta.overlaps(selection.eta()) || !region.pt.overlaps(selection.pt())) {
            throw new VnstreamException(
                    option + " is empty: --eta-min, --eta-max, --pt-min and --pt-max hold for regions too");
        }
        required.add(spec.getEta() != null, option, Column.ETA);
        required.add(spec.getY() != null, option, Column.PT, Column.ETA, Column.PID);
        required.add(spec.getPt() != null, option, Column.PT);
        required.add(spec.getCharge() != null, option, Column.CHARGE);
        required.add(spec.getPid() != null, option, Column.PID);
        return region;
    }

    static Region inEta(String name, float low, float high) {
        return new Region(name, new Interval(low, high), Interval.ALL, Interval.ALL, Interval.ALL, null);
    }

    /** For each selected particle, 1 if it holds it and 0 if not. */
    public int[] flags(Columns columns, Selected selected) {
        int[] flags = new int[selected.particles.size()];
        Arrays.fill(flags, 1);
        cut(flags, selected, eta, columns.eta);
        cut(flags, selected, pt, columns.pt);
        if (!y.equals(Interval.ALL)) {
            cut(flags, selected, y, columns.rapidity());
        }
        for (int i = 0, end = charge.equals(Interval.ALL) ? 0 : flags.length; i < end; i++) {
            flags[i] &= charge.count(Columns.sign(columns.charge[selected.row(i)]));
        }
        for (int i = 0; pid != null && i < flags.length; i++) {
            flags[i] &= pid.contains(columns.pid(selected.row(i))) ? 1 : 0;
        }
        return flags;
    }

    private static void cut(int[] flags, Selected selected, Interval range, float[] column) {
        if (!range.equals(Interval.ALL)) {
            float[] values = selected.of(column);
            for (int i = 0; i < flags.length; i++) {
                flags[i] &= range.count(values[i]);
            }
        }
    }

    /** Whether one particle could be in both. */
    public boolean overlaps(Region other) {
        return eta.overlaps(other.eta)
                && y.overlaps(other.y)
                && pt.overlaps(other.pt)
                && charge.overlaps(other.charge)
                && (pid == null || other.pid == null || !Collections.disjoint(pid, other.pid));
    }
}
