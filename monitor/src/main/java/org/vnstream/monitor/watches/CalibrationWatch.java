package org.vnstream.monitor.watches;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.vnstream.analysis.correlators.Complex;
import org.vnstream.analysis.event.AnalysedEvent;
import org.vnstream.analysis.event.EventAnalysis;
import org.vnstream.analysis.observables.Observable;
import org.vnstream.analysis.regions.Slots;
import org.vnstream.analysis.sums.ObservableSums;
import org.vnstream.avro.AlertKind;
import org.vnstream.avro.Tolerance;

/**
 * Whether the events agree with the acceptance and masks in force. If they do, their mean flow vector a_n is zero, since
 * event planes are random. Otherwise every estimator takes it for flow, and reads √(v_n² + a_n²). It is looked for in the
 * whole detector and in its parts by the signs of η, charge and vertex z, whose faults may cancel in the whole. A vector a_k at
 * an order that is not fitted does harm too, since it adds a_k² v_m² to the v_n² with n = m ± k.
 */
public final class CalibrationWatch implements Watch {
    public static final String NAME = "calibration";

    /** The slots of {@link Slots#SIGNS} that each part holds, as bits. The whole comes first. */
    private static final int[] PARTS = {0b1111, 0b0101, 0b1010, 0b0001, 0b0010, 0b0100, 0b1000};

    private static final List<String> PART_NAMES = List.of(
            "",
            " at η < 0",
            " at η > 0",
            " for negative particles at η < 0",
            " for negative particles at η > 0",
            " for positive particles at η < 0",
            " for positive particles at η > 0");
    private static final List<String> HALF_NAMES = List.of("", " with vertex z < 0", " with vertex z > 0");

    private final List<Integer> harmonics;

    /** The low orders that are not fitted. */
    private final List<Integer> others;

    /** A part has Σw, and then Σx, Σy and Σ(x² + y²) of the events' flow vectors at each harmonic. */
    private final int partSize;

    /** The events, Σw, Σw·v_n² from pairs at each harmonic, the parts for each sign of vertex z, and then for each other order Σw·v_k², Σx, Σy and Σ(x² + y²). */
    private final Tally tally;

    CalibrationWatch(List<Integer> harmonics) {
        this.harmonics = harmonics;
        others = EventAnalysis.unfitted(harmonics);
        partSize = 1 + 3 * harmonics.size();
        tally = new Tally(NAME, at(2, 0) + 4 * others.size()) {
            @Override
            public void add(AnalysedEvent event, ObservableSums own) {
                addEvent(event, own.only());
            }
        };
    }

    private int at(int half, int part) {
        return 2 + harmonics.size() + (half * PARTS.length + part) * partSize;
    }

    private void addEvent(AnalysedEvent event, double[] sums) {
        double pairs = event.tracks.pairs(0);
        if (!(pairs > 0)) {
            return;
        }
        int half = event.columns.vertexZ >= 0 ? 1 : 0;
        double multiplicity = event.flow.multiplicity();
        sums[0]++;
        sums[1] += multiplicity;
        for (int h = 0; h < harmonics.size(); h++) {
            sums[2 + h] += multiplicity * FlowSquares.of(event, harmonics.get(h), pairs);
            if (event.columns.hasSigns()) {
                addParts(event, h, half, sums);
            } else {
                Complex vector = event.tracks.all().sum(harmonics.get(h));
                add(vector.re(), vector.im(), event.tracks.all().sum(0).re(), h, sums, at(half, 0));
            }
        }
        for (int k = 0; k < others.size(); k++) {
            int at = at(2, 0) + 4 * k;
            Complex vector = event.tracks.all().sum(others.get(k));
            sums[at] += multiplicity * FlowSquares.of(event, others.get(k), pairs);
            sums[at + 1] += vector.re();
            sums[at + 2] += vector.im();
            sums[at + 3] += vector.dot(vector);
        }
    }

    private void addParts(AnalysedEvent event, int h, int half, double[] sums) {
        Complex[] vectors = new Complex[Slots.SIGNS.count()];
        double[] weights = new double[vectors.length];
        for (int slot = 0; slot < vectors.length; slot++) {
            vectors[slot] = event.tracks.all().sum(harmonics.get(h), Slots.SIGNS, slot);
            weights[slot] = event.tracks.all().sum(0, Slots.SIGNS, slot).re();
        }
        int parts = event.columns.charge.length > 0 ? PARTS.length : 3;
        for (int part = 0; part < parts; part++) {
            double x = 0;
            double y = 0;
            double weight = 0;
            for (int slot = 0; slot < vectors.length; slot++) {
                int held = (PARTS[part] >> slot) & 1;
                x += held * vectors[slot].re();
                y += held * vectors[slot].im();
                weight += held * weights[slot];
            }
            add(x, y, weight, h, sums, at(half, part));
        }
    }

    private static void add(double x, double y, double weight, int h, double[] sums, int at) {
        sums[at] += h == 0 ? weight : 0;
        sums[at + 1 + 3 * h] += x;
        sums[at + 2 + 3 * h] += y;
        sums[at + 3 + 3 * h] += x * x + y * y;
    }

    @Override
    public Spec spec() {
        Tolerance flow = FlowSquares.SPEC.tolerance();
        return new Spec(
                "Calibration",
                "",
                AlertKind.ACCEPTANCE,
                new Tolerance(NAME, flow.getWarning(), flow.getAlarm(), Watches.NEVER),
                Against.DECLARED,
                false,
                Map.of("duplicatedEvents", ANY, MapWatch.NAME, ANY));
    }

    @Override
    public List<Observable> observables() {
        return List.of(tally);
    }

    @Override
    public double[] observe(Window window) {
        return tally.cellOf(window);
    }

    /** For each harmonic the whole detector, and then the part that is off most clearly. */
    @Override
    public List<Deviation> compare(double[] seen, double[] base, double tolerance, DeclaredChange declared) {
        List<Deviation> all = new ArrayList<>();
        boolean halves = seen[at(0, 0)] > 0 && seen[at(1, 0)] > 0;
        for (int h = 0; h < harmonics.size(); h++) {
            MeanVector whole = vector(seen, 0, 0, h);
            double flow = flowOf(seen, harmonics.get(h));
            Deviation ofWhole = deviation(whole, flow, 1, h, "", seen[0]);
            all.add(ofWhole);
            List<Deviation> parts = new ArrayList<>();
            for (int place = 1; place < (halves ? 3 : 1) * PARTS.length; place++) {
                int half = place / PARTS.length;
                MeanVector part = vector(seen, half, place % PARTS.length, h);
                String where = PART_NAMES.get(place % PARTS.length) + HALF_NAMES.get(half);
                parts.add(deviation(part, flow, 1, h, where, seen[0]));
            }
            parts.stream()
                    .filter(part -> part.size() >= tolerance / 2
                            && (part.sigmas() > ofWhole.sigmas() || ofWhole.size() < tolerance))
                    .max(Comparator.comparingDouble(Deviation::sigmas))
                    .ifPresent(all::add);
            for (int k : others) {
                int n = harmonics.get(h);
                double mixed = squareOf(seen, n + k) + squareOf(seen, Math.abs(n - k));
                Deviation byOther = deviation(vectorOf(seen, k), flow, mixed, h, " at order " + k, seen[0]);
                if (byOther.size() >= tolerance / 2) {
                    all.add(byOther);
                }
            }
        }
        return all;
    }

    /**
     * The v_n by which a bias is divided to give its size. It has a floor, because a share of a v_n near 0 says
     * nothing.
     */
    private double flowOf(double[] seen, int n) {
        return Math.max(FlowSquares.SMALL, Math.sqrt(squareOf(seen, n)));
    }

    /** The true v_n², or 0 for an order that is not looked at. */
    private double squareOf(double[] seen, int n) {
        int at = harmonics.contains(n)
                ? 2 + harmonics.indexOf(n)
                : others.contains(n) ? at(2, 0) + 4 * others.indexOf(n) : -1;
        return at < 0 ? 0 : Math.max(0, seen[at] / seen[1] - vectorOf(seen, n).square());
    }

    /** The mean flow vector of the whole detector at order n. */
    private MeanVector vectorOf(double[] seen, int n) {
        if (harmonics.contains(n)) {
            return vector(seen, 0, 0, harmonics.indexOf(n));
        }
        int at = at(2, 0) + 4 * others.indexOf(n);
        double weight = seen[at(0, 0)] + seen[at(1, 0)];
        return new MeanVector(
                Math.pow(Math.hypot(seen[at + 1], seen[at + 2]) / weight, 2), seen[at + 3] / (weight * weight));
    }

    /** A ring that is lost leaves the mean flow vector as it is. */
    @Override
    public double explained(Deviation deviation, Cause cause, Window window, double[] base) {
        return cause.area() != null && cause.area().getPhi() == null ? 0 : ANY;
    }

    /** By harmonic, the square of the whole detector's mean flow vector in a window. */
    double[] squaredVectors(Window window) {
        double[] seen = observe(window);
        return IntStream.range(0, harmonics.size())
                .mapToDouble(h -> seen.length == 0 ? 0 : vector(seen, 0, 0, h).square())
                .toArray();
    }

    /**
     * A mean flow vector.
     *
     * @param square with its noise
     * @param noise what chance adds to the square. It is taken about zero, so that a few wild events are never significant
     */
    private record MeanVector(double square, double noise) {}

    /** {@code half} is an index of {@link #HALF_NAMES}. */
    private MeanVector vector(double[] seen, int half, int part, int h) {
        IntToDoubleFunction sum =
                offset -> (half == 2 ? 0 : seen[at(0, part) + offset]) + (half == 1 ? 0 : seen[at(1, part) + offset]);
        double weight = sum.applyAsDouble(0);
        double length = Math.hypot(sum.applyAsDouble(1 + 3 * h), sum.applyAsDouble(2 + 3 * h));
        return weight > 0
                ? new MeanVector(Math.pow(length / weight, 2), sum.applyAsDouble(3 + 3 * h) / (weight * weight))
                : new MeanVector(0, 0);
    }

    /**
     * Rayleigh's test: by chance the square is above k times the noise once in exp(k).
     *
     * @param share of the vector's square that is added to v_n²
     */
    private Deviation deviation(MeanVector vector, double flow, double share, int h, String where, double events) {
        DoubleUnaryOperator bias = square -> Math.sqrt(1 + share * Math.max(0, square) / (flow * flow)) - 1;
        double ratio = vector.noise > 0 ? vector.square / vector.noise : 0;
        double size = bias.applyAsDouble(vector.square - vector.noise);
        double spread = Math.sqrt(vector.noise / 2);
        double length = Math.max(Math.sqrt(vector.square), Deviation.SIGNIFICANT * spread);
        return new Deviation(
                "v" + harmonics.get(h),
                size,
                // A large bias is also as uncertain as the v_n of which it is a share.
                bias.applyAsDouble(length * length) * spread / Math.max(length, Double.MIN_NORMAL)
                        + size * spread / flow,
                Math.sqrt(2 * ratio),
                Math.min(1, (3 * PARTS.length * harmonics.size() + others.size()) * Math.exp(-ratio)),
                null,
                () -> Deviation.say(
                        "The events disagree with the acceptance in force: a mean flow vector of %.3f%s raises v%d by %.0f%%,"
                                + " over the last %.0f events. Correct for it, or give --rotate-events if it is a generator's fixed plane.",
                        Math.sqrt(vector.square), where, harmonics.get(h), 100 * size, events));
    }
}
