package org.vnstream.monitor.checks;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.vnstream.avro.state.FaultTrack;
import org.vnstream.monitor.watches.Deviation;

/**
 * What the newest windows say of a fault. If it neither lingers nor is over, they are too few to tell.
 *
 * @param lingers whether they still show it
 * @param healthyWindows how many of them show that it is over, or else 0
 */
record Recovery(boolean lingers, double healthyWindows) {
    /** An alert ends only on windows that would have shown its fault with this many errors. */
    private static final double SURELY = 7;

    /** While older windows still show the fault, the newest must differ from those by this many errors. */
    private static final double CLEARLY = 4;

    static Recovery of(FaultTrack fault, Check check, Round round) {
        List<Finding> showing = check.findings.stream()
                .filter(one ->
                        one.reaches(Finding.Grade.LINGERING) && one.deviation().touches(fault.getArea()))
                .toList();
        if (fault.getAlert() == null) {
            return new Recovery(!showing.isEmpty(), showing.isEmpty() ? 1 : 0);
        }
        List<Pooled> longEnough = check.findings.stream()
                .map(one -> one.span().seen())
                .filter(seen -> seen.windows() >= RecentWindows.SHORT_SPAN && seen.events() >= fault.getEventsToShow())
                .distinct()
                .sorted(Comparator.comparingDouble(Pooled::windows))
                .toList();
        List<Pooled> healthy = longEnough.stream()
                .filter(seen ->
                        showing.stream().allMatch(one -> one.span().seen().windows() > seen.windows()))
                .toList();
        Optional<Pooled> proof = healthy.stream()
                .filter(newest -> showing.isEmpty()
                        || !check.spec.against().hasBaseline()
                        || showing.stream().anyMatch(longer -> hasReturned(newest, longer, check, round)))
                .findFirst();
        return new Recovery(
                !longEnough.isEmpty() && healthy.isEmpty(),
                proof.map(Pooled::windows).orElse(0.0));
    }

    /** How many events it would take to see a finding's deviation with {@link #SURELY} errors. */
    static double eventsToShow(Finding finding) {
        return finding.span().seen().events()
                * Math.pow(SURELY / Math.max(1, finding.deviation().sigmas()), 2);
    }

    /**
     * Whether the newest windows clearly differ from the older part of a span that still shows the fault. A small fault
     * is first seen when chance makes it look large, so the events that it takes to show it are underestimated. Without
     * this test a fluctuation would end its alert, and the baseline would absorb the fault.
     */
    private static boolean hasReturned(Pooled newest, Finding longer, Check check, Round round) {
        Pooled older = check.recent.between(longer.span().seen().startMs(), newest.startMs());
        Deviation fault = longer.deviation();
        return !older.isEmpty()
                && check.comparer(round).compare(older, newest).stream()
                        .anyMatch(step ->
                                step.isBeside(fault) && step.size() * fault.size() > 0 && step.sigmas() >= CLEARLY);
    }
}
