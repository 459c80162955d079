package org.vnstream.app.physics;

import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.complex.ComplexUtils;
import org.vnstream.avro.AcceptanceKind;
import org.vnstream.avro.AcceptanceSpec;
import org.vnstream.avro.Event;
import org.vnstream.avro.Sector;
import org.vnstream.schemas.FloatColumn;

/**
 * Events with all that the recipes look for, seen through a 40° hole. V2 is Bessel-Gaussian and V3 Gaussian. V4 and V5
 * each have a non-linear part and a Gaussian one, the mean pt follows v2², and the charges separate across the plane.
 */
final class ToyEvents {
    static final AcceptanceSpec HOLE = new AcceptanceSpec(
            AcceptanceKind.TABLE,
            List.of(new Sector(0.0, Math.toRadians(40), 0.0), new Sector(Math.toRadians(40), 2 * Math.PI, 1.0)));

    private static final double V2 = 0.13;
    private static final double WIDTH_2 = 0.035;
    private static final double WIDTH_3 = 0.035;
    private static final double CHI_422 = 1.2;
    private static final double WIDTH_4 = 0.02;
    private static final double CHI_523 = 4;
    private static final double WIDTH_5 = 0.02;
    private static final double PT_SLOPE = 3;
    private static final double PT_WIDTH = 0.04;
    private static final double SEPARATION = 0.04;

    /** The means of v2² and v2⁴. */
    private static final double SQUARE = V2 * V2 + 2 * WIDTH_2 * WIDTH_2;

    private static final double FOURTH = 2 * SQUARE * SQUARE - Math.pow(V2, 4);

    private ToyEvents() {}

    /** By the names of the recipes' results. */
    static Map<String, Double> truth() {
        double nonlinear4 = CHI_422 * Math.sqrt(FOURTH);
        double nonlinear5 = CHI_523 * Math.sqrt(SQUARE * 2) * WIDTH_3;
        double variance = FOURTH - SQUARE * SQUARE;
        double withFlow = PT_SLOPE * Math.sqrt(variance);
        double gamma = SEPARATION * SEPARATION * Math.sqrt(SQUARE) / V2;
        return Map.ofEntries(
                Map.entry("c28", -33 * Math.pow(V2, 8)),
                Map.entry("v28", V2),
                Map.entry("chi422", CHI_422),
                Map.entry("cos42", nonlinear4 / Math.hypot(nonlinear4, Math.sqrt(2) * WIDTH_4)),
                Map.entry("cos523", nonlinear5 / Math.hypot(nonlinear5, Math.sqrt(2) * WIDTH_5)),
                Map.entry("covariance", PT_SLOPE * variance),
                Map.entry("flowVariance", variance),
                Map.entry("ptVariance", withFlow * withFlow + PT_WIDTH * PT_WIDTH),
                Map.entry("rho", withFlow / Math.hypot(withFlow, PT_WIDTH)),
                Map.entry("c24sub", -Math.pow(V2, 4)),
                Map.entry("v24sub", V2),
                Map.entry("gammaSame", -gamma),
                Map.entry("gammaOpposite", gamma),
                Map.entry("deltaGamma", 2 * gamma));
    }

    /** Their centrality says nothing of them. It only spreads them over 60 narrow bins, which are then thin. */
    static Stream<Event> of(long seed, int events, int emitted) {
        SplittableRandom random = new SplittableRandom(seed);
        return IntStream.range(0, events).mapToObj(number -> event(number, emitted, random));
    }

    private static Event event(int number, int emitted, SplittableRandom random) {
        Complex v2 =
                ComplexUtils.polar2Complex(V2, random.nextDouble(2 * Math.PI)).add(gaussian(WIDTH_2, random));
        Complex v3 = gaussian(WIDTH_3, random);
        Complex[] flow = {
            v2.divide(V2).sqrt().multiply(new Complex(0, random.nextBoolean() ? SEPARATION : -SEPARATION)),
            v2,
            v3,
            v2.multiply(v2).multiply(CHI_422).add(gaussian(WIDTH_4, random)),
            v2.multiply(v3).multiply(CHI_523).add(gaussian(WIDTH_5, random))
        };
        double most = 1 + 2 * Stream.of(flow).mapToDouble(Complex::abs).sum();
        double meanPt = 0.7 + PT_SLOPE * (v2.abs() * v2.abs() - SQUARE) + PT_WIDTH * random.nextGaussian();
        float[][] columns = new float[4][emitted];
        int seen = 0;
        for (int i = 0; i < emitted; i++) {
            int charge = random.nextBoolean() ? 1 : -1;
            double phi;
            do {
                phi = random.nextDouble(2 * Math.PI);
            } while (random.nextDouble(most) > density(flow, charge, phi));
            columns[0][seen] = (float) phi;
            columns[1][seen] = (float) (meanPt * random.nextDouble(0.2, 1.8));
            columns[2][seen] = (float) random.nextDouble(-1.2, 1.2);
            columns[3][seen] = charge;
            seen += phi >= Math.toRadians(40) ? 1 : 0;
        }
        Event event = new Event();
        event.setRun("toy");
        event.setNumber(number);
        event.setTime(Instant.ofEpochMilli(10L * number));
        event.setCentrality(random.nextDouble(60));
        event.setPhi(FloatColumn.of(Arrays.copyOf(columns[0], seen)));
        event.setPt(FloatColumn.of(Arrays.copyOf(columns[1], seen)));
        event.setEta(FloatColumn.of(Arrays.copyOf(columns[2], seen)));
        event.setCharge(FloatColumn.of(Arrays.copyOf(columns[3], seen)));
        return event;
    }

    private static double density(Complex[] flow, int charge, double phi) {
        double cos = Math.cos(phi);
        double sin = Math.sin(phi);
        double x = 1;
        double y = 0;
        double density = 1;
        for (int n = 1; n <= flow.length; n++) {
            double next = x * cos - y * sin;
            y = x * sin + y * cos;
            x = next;
            density += (n == 1 ? 2 * charge : 2) * (x * flow[n - 1].getReal() + y * flow[n - 1].getImaginary());
        }
        return density;
    }

    private static Complex gaussian(double width, SplittableRandom random) {
        return new Complex(width * random.nextGaussian(), width * random.nextGaussian());
    }
}
