package org.vnstream.benchmarks.alerts;

import java.util.List;
import org.vnstream.avro.Alert;
import org.vnstream.producer.simulation.Fault;
import org.vnstream.producer.simulation.Losses;

/**
 * A fault, the check that should tell of it, and words that its message must have.
 *
 * @param lhcLike whether it is on events of 1000 particles with constant flow, and not on Pb+Pb
 * @param windows how many it may take
 */
record Trouble(String name, boolean lhcLike, int windows, Fault fault, String check, List<String> words) {
    private static final long ALWAYS = Long.MAX_VALUE;

    static final List<Trouble> ALL = List.of(
            new Trouble("5% pile-up", change(Fault.Kind.PILE_UP, 0.05), "pileUp", "pile-up"),
            new Trouble("pt scale 10% off", change(Fault.Kind.PT_SCALE, 1.1), "pt", "mean pt"),
            new Trouble(
                    "All of η > 0.7 dead",
                    dead((phi, pt, eta, charge, z) -> eta > 0.7 ? 0 : 1),
                    "map",
                    "ring of η from 0.7 to 0.8 has lost"),
            new Trouble(
                    "8% fewer tracks",
                    change(Fault.Kind.TRACK_LOSS, 0.08), "multiplicity", "multiplicity has changed by -"),
            new Trouble(
                    "2% doubled tracks",
                    change(Fault.Kind.DOUBLED_TRACKS, 0.02), "duplicatedTracks", "duplicated tracks"),
            new Trouble(
                    "Every event sent twice", change(Fault.Kind.DOUBLED_EVENTS, 1), "duplicatedEvents", "duplicated"),
            new Trouble(
                    "One charge sign lost",
                    dead((phi, pt, eta, charge, z) -> charge < 0 ? 0 : 1),
                    "charge",
                    "negative"),
            new Trouble(
                    "A dead patch",
                    dead((phi, pt, eta, charge, z) ->
                            phi > Math.toRadians(100) && phi < Math.toRadians(140) && eta > 0.2 && eta < 0.6 ? 0 : 1),
                    "map",
                    "100° to 140°",
                    "η from 0.2 to 0.6"),
            new Trouble("5% lost from 100° to 120°", true, 3, sector(100), "map", List.of("sector")),
            new Trouble("5% lost from 105° to 125°", true, 3, sector(105), "map", List.of("sector")),
            new Trouble(
                    "v2 up by 5%",
                    true, 3, new Fault.FlowShift(0, ALWAYS, 2, 1.05), "flow", List.of("v2 has changed by +")),
            new Trouble(
                    "v2 down by 5%",
                    true, 3, new Fault.FlowShift(0, ALWAYS, 2, 0.95), "flow", List.of("v2 has changed by -")));

    private Trouble(String name, Fault fault, String check, String... words) {
        this(name, false, 5, fault, check, List.of(words));
    }

    /** Whether the alerts all come from the right check, and the first has the words. */
    boolean isNamedBy(List<Alert> alerts) {
        return !alerts.isEmpty()
                && alerts.stream().allMatch(alert -> check.equals(alert.getCheck()))
                && words.stream().allMatch(alerts.get(0).getReason()::contains);
    }

    int copies() {
        return fault instanceof Fault.Change change && change.kind() == Fault.Kind.DOUBLED_EVENTS ? 2 : 1;
    }

    private static Fault change(Fault.Kind kind, double value) {
        return new Fault.Change(0, ALWAYS, kind, value);
    }

    private static Fault dead(Losses losses) {
        return new Fault.Loss(0, ALWAYS, losses);
    }

    private static Fault sector(double degrees) {
        return new Fault.WeakSector(0, ALWAYS, Math.toRadians(degrees), Math.toRadians(degrees + 20), 0.95);
    }
}
