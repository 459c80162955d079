package org.vnstream.estimator;

import java.util.Arrays;
import java.util.SplittableRandom;

/** Events for the tests, by plain rejection sampling. */
public final class Draw {
    private Draw() {}

    /** v2, v3, … in random planes. */
    public static Flow flow(SplittableRandom random, double... v) {
        Harmonic[] harmonics = new Harmonic[v.length];
        Arrays.setAll(harmonics, h -> new Harmonic(h + 2, v[h], random.nextDouble(Azimuth.TURN)));
        return Flow.of(harmonics);
    }

    public static double[] angles(SplittableRandom random, Flow flow, int count) {
        double ceiling =
                1 + 2 * flow.harmonics().stream().mapToDouble(Harmonic::v).sum();
        return random.doubles(0, Azimuth.TURN)
                .filter(phi -> random.nextDouble(ceiling) < flow.density(phi))
                .limit(count)
                .toArray();
    }

    /** (x, y) of each fitted harmonic in turn. */
    public static double[] theta(FlowFit fit) {
        return fit.harmonics().stream()
                .flatMapToDouble(h -> Arrays.stream(new double[] {h.x(), h.y()}))
                .toArray();
    }

    public static Flow fitted(FlowFit fit) {
        return new Flow(fit.harmonics().stream()
                .map(h -> new Harmonic(h.n(), h.v(), h.psi()))
                .toList());
    }
}
