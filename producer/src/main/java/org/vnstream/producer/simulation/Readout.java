package org.vnstream.producer.simulation;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.vnstream.avro.Event;
import org.vnstream.schemas.FloatColumn;

/** What a faulty readout does to an event that has been seen. */
final class Readout {
    /** How far a track's double lies from it, in φ and in η. */
    private static final double APART = 0.002;

    private Readout() {}

    /** Adds the tracks of another event, which has the same columns. */
    static void overlay(Event event, Event other) {
        event.setPhi(joined(event.getPhi(), other.getPhi()));
        if (event.getPt() != null) {
            event.setPt(joined(event.getPt(), other.getPt()));
            event.setEta(joined(event.getEta(), other.getEta()));
            event.setCharge(joined(event.getCharge(), other.getCharge()));
        }
        if (event.getPid() != null) {
            event.setPid(Stream.concat(event.getPid().stream(), other.getPid().stream())
                    .toList());
        }
    }

    /** Scales pt, and doubles tracks. */
    static void distort(Event event, SimulationSettings settings, UniformRandomProvider random) {
        double scale = settings.changes(Fault.Kind.PT_SCALE, event.getNumber())
                .mapToDouble(Fault.Change::value)
                .reduce(1, (a, b) -> a * b);
        if (scale != 1) {
            event.setPt(FloatColumn.of(FloatColumn.values(
                    event.getPt().stream().map(pt -> (float) (scale * pt)).toList())));
        }
        double share = settings.change(Fault.Kind.DOUBLED_TRACKS, event.getNumber());
        if (share == 0) {
            return;
        }
        List<Integer> rows = IntStream.range(0, event.getPhi().size())
                .filter(row -> random.nextDouble() < share)
                .boxed()
                .toList();
        ContinuousSampler gaussian = ZigguratSampler.NormalizedGaussian.of(random);
        UnaryOperator<Float> moved = value -> (float) (value + APART * gaussian.sample());
        Event doubles = new Event();
        doubles.setPhi(rows.stream().map(event.getPhi()::get).map(moved).toList());
        if (event.getPt() != null) {
            doubles.setPt(rows.stream().map(event.getPt()::get).toList());
            doubles.setEta(rows.stream().map(event.getEta()::get).map(moved).toList());
            doubles.setCharge(rows.stream().map(event.getCharge()::get).toList());
        }
        doubles.setPid(
                event.getPid() == null
                        ? null
                        : rows.stream().map(event.getPid()::get).toList());
        overlay(event, doubles);
    }

    private static List<Float> joined(List<Float> first, List<Float> second) {
        float[] values = Arrays.copyOf(FloatColumn.values(first), first.size() + second.size());
        System.arraycopy(FloatColumn.values(second), 0, values, first.size(), second.size());
        return FloatColumn.of(values);
    }
}
