package org.vnstream.monitor.watches;

import java.util.Map;
import org.vnstream.analysis.event.AnalysedEvent;
import org.vnstream.avro.AlertKind;
import org.vnstream.avro.Tolerance;

/** The mean number of selected particles. */
final class Multiplicity extends MeanWatch {
    Multiplicity() {
        super(
                new Spec(
                        "Multiplicity",
                        "",
                        AlertKind.ACCEPTANCE,
                        new Tolerance("multiplicity", 0.03, 0.1, 0.15),
                        Against.OWN_BASELINE,
                        true,
                        Map.of(
                                "duplicatedEvents",
                                ANY,
                                "charge",
                                0.6,
                                "vertex",
                                ANY,
                                "pileUp",
                                ANY,
                                "map",
                                2.0,
                                "calibration",
                                ANY,
                                "duplicatedTracks",
                                2.0,
                                "pt",
                                3.0,
                                "mix",
                                ANY)),
                1,
                true);
    }

    @Override
    double[] values(AnalysedEvent event) {
        return new double[] {event.flow.multiplicity()};
    }

    @Override
    double weight(AnalysedEvent event) {
        return 1;
    }

    /**
     * After a change of the acceptance, the multiplicity may be as the change predicts, as it was, or anything between.
     * A new table may describe a loss that the baseline had already.
     */
    @Override
    Shift beyond(DeclaredChange declared, Shift shift) {
        return shift.within(1, declared.tracks());
    }

    @Override
    String describe(int quantity, Shift shift) {
        return Deviation.say(
                "The multiplicity has changed by %+.1f%%: it is %.1f where such events had %.1f",
                100 * shift.relative(), shift.seen(), shift.expected());
    }
}
