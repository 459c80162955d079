package org.vnstream.monitor.watches;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.vnstream.analysis.event.AnalysedEvent;
import org.vnstream.analysis.observables.Observable;
import org.vnstream.analysis.sums.ObservableSums;
import org.vnstream.avro.AlertKind;
import org.vnstream.avro.Tolerance;

/**
 * Events that come twice in a window, whatever their numbers. Each falls in a bucket by a hash of its angles. Distinct
 * events fill the buckets with a χ² of 1 for each, and copies raise that by their number of twins.
 */
final class DuplicatedEvents implements Watch {
    static final int BUCKETS = 256;
    private static final int ANGLES_HASHED = 16;

    /** Under this, a share would be noise that reads as a finding. */
    private static final double LEAST_SIGMAS = 3;

    private final Tally buckets = new Tally("contents", BUCKETS) {
        @Override
        public void add(AnalysedEvent event, ObservableSums own) {
            float[] phi = event.columns.phi;
            long hash = phi.length;
            for (int i = 0; i < Math.min(ANGLES_HASHED, phi.length); i++) {
                hash = 1_000_003 * hash + Float.floatToIntBits(phi[i]);
            }
            own.only()[new SplittableRandom(hash).nextInt(BUCKETS)]++;
        }
    };

    @Override
    public Spec spec() {
        return new Spec(
                "Duplicated events",
                "",
                AlertKind.FIT_QUALITY,
                new Tolerance("duplicatedEvents", 0.1, 0.3, Watches.NEVER),
                Against.LIMIT,
                false,
                Map.of());
    }

    @Override
    public List<Observable> observables() {
        return List.of(buckets);
    }

    /** Events, pairs of them in one bucket, and how many of those chance would give. */
    @Override
    public double[] observe(Window window) {
        double[] counts = buckets.cellOf(window);
        double events = Arrays.stream(counts).sum();
        double pairs =
                Arrays.stream(counts).map(count -> count * (count - 1) / 2).sum();
        return events > 0 ? new double[] {events, pairs, events * (events - 1) / 2 / BUCKETS} : Vectors.NONE;
    }

    @Override
    public List<Deviation> compare(double[] seen, double[] base, double tolerance, DeclaredChange declared) {
        double twins = Math.max(0, 2 * (seen[1] - seen[2]) / seen[0]);
        // The count of pairs has a long upper tail, which its own size in the variance allows for.
        double sigmas = Math.max(0, seen[1] - seen[2]) / Math.sqrt((seen[1] + seen[2]) / 2 * (1 + twins / 2));
        return List.of(Deviation.normal(
                twins / (1 + twins),
                2 * Math.sqrt(seen[2]) / seen[0],
                sigmas,
                1,
                null,
                () -> sigmas < LEAST_SIGMAS
                        ? Deviation.say("The last %.0f events show no more duplicates than noise would.", seen[0])
                        : Deviation.say(
                                "About %.0f%% of the last %.0f events are duplicated.",
                                100 * twins / (1 + twins), seen[0])));
    }
}
