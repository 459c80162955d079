package org.vnstream.monitor.watches;

import java.util.Map;
import org.vnstream.analysis.event.AnalysedEvent;
import org.vnstream.analysis.tiles.Tile;
import org.vnstream.avro.AlertKind;
import org.vnstream.avro.Tolerance;

/** Positive against negative particles. */
final class ChargeRatio extends MeanWatch {
    ChargeRatio() {
        super(
                new Spec(
                        "Charge ratio",
                        "",
                        AlertKind.ACCEPTANCE,
                        new Tolerance("charge", 0.01, 0.05, 0.05),
                        Against.BASELINE,
                        true,
                        Map.of("duplicatedEvents", ANY)),
                1,
                true);
    }

    @Override
    double[] values(AnalysedEvent event) {

        int positive = 0;
        int charged = 0;
        for (Tile tile : event.selected.tiles) {
            positive += ((tile.charge + 1) >> 1) * tile.tracks();
            charged += (tile.charge & 1) * tile.tracks();
        }
        return charged == 0 ? Vectors.NONE : new double[] {(double) positive / charged};
    }

    /** The share that one sign has lost against the other: positive if it is the negative particles. */
    @Override
    double size(Shift shift) {
        double gain = shift.seen() * (1 - shift.expected());
        double loss = shift.expected() * (1 - shift.seen());
        return gain == loss ? 0 : (gain - loss) / Math.max(gain, loss);
    }

    @Override
    String describe(int quantity, Shift shift) {
        return Deviation.say(
                "The charge ratio has changed as if %.1f%% of the %s particles were lost: %.1f%% are positive, against %.1f%%",
                100 * Math.abs(size(shift)),
                size(shift) > 0 ? "negative" : "positive",
                100 * shift.seen(),
                100 * shift.expected());
    }
}
