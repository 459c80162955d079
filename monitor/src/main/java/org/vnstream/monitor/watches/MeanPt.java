package org.vnstream.monitor.watches;

import java.util.Map;
import org.vnstream.analysis.event.AnalysedEvent;
import org.vnstream.avro.AlertKind;
import org.vnstream.avro.Tolerance;

/** The mean transverse momentum, which shows the scale of the momenta. */
final class MeanPt extends MeanWatch {
    MeanPt() {
        super(
                new Spec(
                        "Mean pt",
                        "",
                        AlertKind.ACCEPTANCE,
                        new Tolerance("pt", 0.01, 0.05, 0.05),
                        Against.BASELINE,
                        true,
                        Map.of("duplicatedEvents", ANY, "charge", 0.05, "pileUp", 1.0)),
                1,
                true);
    }

    @Override
    double[] values(AnalysedEvent event) {
        return event.columns.pt.length == 0
                ? Vectors.NONE
                : new double[] {event.selected.ptSum() / event.tracks.size()};
    }

    @Override
    String describe(int quantity, Shift shift) {
        return Deviation.say(
                "The mean pt has changed by %+.1f%%: it is %.3f GeV against %.3f",
                100 * shift.relative(), shift.seen(), shift.expected());
    }
}
