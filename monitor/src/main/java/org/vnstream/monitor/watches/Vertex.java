package org.vnstream.monitor.watches;

import java.util.Map;
import org.vnstream.analysis.event.AnalysedEvent;
import org.vnstream.avro.AlertKind;
import org.vnstream.avro.Tolerance;

/** Where along the beam the collisions are, and how far they spread. */
final class Vertex extends MeanWatch {
    /** Beyond this a value stands for no vertex, and one of them would drown all the others. */
    private static final float FURTHEST_CM = 900;

    Vertex() {
        super(
                new Spec(
                        "Vertex z",
                        "cm",
                        AlertKind.ACCEPTANCE,
                        new Tolerance("vertex", 1.0, 3.0, 2.0),
                        Against.OWN_BASELINE,
                        true,
                        Map.of("duplicatedEvents", ANY)),
                2,
                true);
    }

    @Override
    double[] values(AnalysedEvent event) {
        float z = event.columns.vertexZ;
        return Math.abs(z) < FURTHEST_CM ? new double[] {z, Math.abs(z)} : Vectors.NONE;
    }

    @Override
    double weight(AnalysedEvent event) {
        return 1;
    }

    @Override
    double size(Shift shift) {
        return shift.seen() - shift.expected();
    }

    @Override
    String nameOf(int quantity) {
        return quantity == 0 ? "z" : "|z|";
    }

    @Override
    String describe(int quantity, Shift shift) {
        return Deviation.say(
                "The vertex has moved by %+.2f cm: its mean %s is %.2f cm against %.2f",
                size(shift), nameOf(quantity), shift.seen(), shift.expected());
    }
}
