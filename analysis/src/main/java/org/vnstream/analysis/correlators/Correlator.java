package org.vnstream.analysis.correlators;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.vnstream.analysis.columns.RequiredColumns;
import org.vnstream.analysis.regions.Binning;
import org.vnstream.analysis.regions.Regions;
import org.vnstream.avro.RunSettings;

/**
 * A correlator that a run defines, such as {@code c22=A{2} B{-2}}: the mean of cos Σ nφ over tuples of distinct particles.
 *
 * @param binning that of its members which are taken in bins, if any is
 */
public record Correlator(
        String name, List<Member> members, @Nullable Binning binning) {
    private static final String OPTION = "--correlator";

    /** Throws a {@link VnstreamException} with the place and the cause, if one is invalid. It notes the columns needed. */
    public static List<Correlator> all(RunSettings settings, Regions regions, RequiredColumns required) {
        List<Correlator> all = new ArrayList<>();
        for (Definition definition : Definition.all(OPTION, settings.getCorrelators())) {
            Correlator one = new CorrelatorParser(definition, regions).whole();
            required.add(
                    one.members.stream().anyMatch(Member::timesPt), OPTION + " " + one.name, RequiredColumns.Column.PT);
            all.add(one);
        }
        return all;
    }

    /** The orders of the dual functions that it needs, beside 0. */
    public List<Integer> orders() {
        return members.stream()
                .map(member -> Math.abs(member.order()))
                .filter(order -> order > 0)
                .toList();
    }

    /** It is 0 for one that does not depend on how the event is turned. */
    public int sumOfOrders() {
        return members.stream().mapToInt(Member::order).sum();
    }
}
