package org.vnstream.monitor.checks;

import java.util.List;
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

    /** A span can hold a fault of about this many errors and still pass for healthy. */
    private static final double HIDDEN = 3;

    static Recovery of(FaultTrack fault, List<Sighting> sightings) {
        List<Sighting> showing = sightings.stream()
                .filter(one ->
                        one.reaches(Sighting.Grade.LINGERING) && one.deviation().touches(fault.getArea()))
                .toList();
        if (fault.getAlert() == null) {
            return new Recovery(!showing.isEmpty(), showing.isEmpty() ? 1 : 0);
        }
        double shortestShowing = showing.stream()
                .mapToDouble(one -> one.span().seen().windows())
                .min()
                .orElse(Double.POSITIVE_INFINITY);
        double[] longEnough = sightings.stream()
                .map(one -> one.span().seen())
                .filter(seen -> seen.windows() >= RecentWindows.SHORT_SPAN && seen.events() >= fault.getEventsToShow())
                .mapToDouble(Pooled::windows)
                .sorted()
                .toArray();
        for (double windows : longEnough) {
            if (windows < shortestShowing
                    && (showing.isEmpty()
                            || showing.stream().anyMatch(longer -> sigmasIn(windows, longer, sightings) >= SURELY))) {
                return new Recovery(false, windows);
            }
        }
        return new Recovery(longEnough.length > 0 && longEnough[0] >= shortestShowing, 0);
    }

    /** How many events it takes to show surely what a sighting has found. */
    static double eventsToShow(Sighting sighting) {
        return sighting.span().seen().events()
                * Math.pow(SURELY / Math.max(1, sighting.deviation().sigmas()), 2);
    }

    /**
     * With how many errors the newest windows would show the fault that the older part of a longer span has. A small fault is
     * first seen when chance makes it look large, so by its first size alone a later chance would end its alert.
     */
    private static double sigmasIn(double windows, Sighting longer, List<Sighting> sightings) {
        Deviation fault = longer.deviation();
        double all = longer.span().seen().windows();
        // The two spans share the error of their baseline. Where that is not known, it is left out, which ends an alert
        // later.
        double ratioOfErrors = sightings.stream()
                .filter(one -> one.span().seen().windows() == windows && one.isDrift() == longer.isDrift())
                .map(Sighting::deviation)
                .filter(own -> own.area() == null && own.error() > 0 && own.isBeside(fault))
                .mapToDouble(own -> Math.min(1, fault.error() / own.error()))
                .min()
                .orElse(Math.sqrt(windows / all));
        return (fault.sigmas() * ratioOfErrors * all - HIDDEN * windows) / (all - windows);
    }
}
