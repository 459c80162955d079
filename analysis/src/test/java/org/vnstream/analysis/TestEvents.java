package org.vnstream.analysis;

import java.time.Instant;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleSupplier;
import org.vnstream.avro.Event;
import org.vnstream.avro.FlowValue;
import org.vnstream.avro.RunSettings;
import org.vnstream.avro.TrueHarmonic;
import org.vnstream.schemas.Defaults;
import org.vnstream.schemas.FloatColumn;

/** Small events and settings for the tests of this package. */
final class TestEvents {
    private TestEvents() {}

    static Event bare(float... phi) {
        Event event = new Event();
        event.setRun("r");
        event.setTime(Instant.EPOCH);
        event.setPhi(FloatColumn.of(phi));
        return event;
    }

    /** With v2 = 0.15, and every optional column but the weights. */
    static Event flowing(long number, int multiplicity) {
        Random random = new Random(number * 7919 + 13);
        double psi = random.nextDouble(Math.PI);
        float[] phi = new float[multiplicity];
        for (int i = 0; i < multiplicity; ) {
            phi[i] = (float) random.nextDouble(2 * Math.PI);
            i += random.nextDouble(1.3) < 1 + 0.3 * Math.cos(2 * (phi[i] - psi)) ? 1 : 0;
        }
        Event event = bare(phi);
        event.setNumber(number);
        event.setPt(column(multiplicity, random::nextExponential));
        event.setEta(column(multiplicity, () -> random.nextDouble(-2, 2)));
        event.setCharge(column(multiplicity, () -> random.nextInt(3) - 1));
        event.setCentrality(random.nextDouble(100));
        event.setTruth(List.of(new TrueHarmonic(2, 0.15, psi)));
        return event;
    }

    static List<Float> column(int size, DoubleSupplier values) {
        float[] column = new float[size];
        for (int i = 0; i < size; i++) {
            column[i] = (float) values.getAsDouble();
        }
        return FloatColumn.of(column);
    }

    /** Every statistic is on. */
    static RunSettings.Builder everything() {
        return RunSettings.newBuilder(Defaults.settings())
                .setEtaGap(0.5)
                .setPtBins(List.of(0.0, 0.5, 1.0, 3.0))
                .setEtaBins(List.of(-2.0, -1.0, 1.0, 2.0))
                .setUnfold(true)
                .setSymmetricCumulants(true)
                .setProducts(List.of("v3^2*v4"))
                .setNullFlow(List.of(new FlowValue(2, 0.15), new FlowValue(3, 0.01), new FlowValue(4, 0.0)));
    }
}
