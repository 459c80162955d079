package org.vnstream.analysis.warnings;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import org.vnstream.analysis.event.AnalysedEvent;
import org.vnstream.analysis.results.Report;
import org.vnstream.analysis.sums.ObservableSums;
import org.vnstream.estimator.Particles;

/**
 * Notices azimuths that take few values, as those of a detector of some channels do. A few tracks of each event are
 * sorted into buckets by the bits of their angle, and the buckets that stay empty tell how many values there are.
 */
final class FewChannels extends Warning {
    private static final int BUCKETS = 256;
    private static final int TRACKS = 4;

    /**
     * No warning comes from fewer sampled tracks. This many different angles fill more buckets than would be warned of.
     */
    private static final int LEAST_TRACKS = 200;

    /** With fewer channels than this times an order, their width lowers that harmonic by more than 1%. */
    private static final int CHANNELS_PER_ORDER = 13;

    private final int counts = layout.counters(BUCKETS);
    private final int highest;

    FewChannels(List<Integer> harmonics) {
        super("channels");
        highest = harmonics.stream().mapToInt(Integer::intValue).max().orElse(0);
    }

    /** Too few channels are a reason why an event cannot be fitted. */
    @Override
    public boolean takesUnfitted() {
        return true;
    }

    @Override
    public void add(AnalysedEvent event, ObservableSums own) {
        Particles particles = event.selected.particles;
        SplittableRandom random = new SplittableRandom(event.event.getNumber());
        for (int i = 0; i < Math.min(TRACKS, particles.size()); i++) {
            // Rounding keeps a channel one value where its angle was worked out from px and py.
            long angle = Math.round(particles.phi(random.nextInt(particles.size())) * 997);
            own.only()[counts + bucket(angle, BUCKETS)]++;
        }
    }

    @Override
    void check(double[] sums, long events, Report report) {
        double empty = Arrays.stream(sums, counts, counts + BUCKETS)
                .filter(count -> count == 0)
                .count();
        double channels = Math.rint(Math.log(empty / BUCKETS) / Math.log(1 - 1.0 / BUCKETS));
        if (Arrays.stream(sums, counts, counts + BUCKETS).sum() >= LEAST_TRACKS
                && channels < CHANNELS_PER_ORDER * highest) {
            report.warnOfCause(String.format(
                    Locale.ROOT,
                    "The azimuths take only about %.0f values, as from a detector of so many channels. K channels cannot tell v_n from v_(K-n), so give --harmonics only orders under K/2. Their width also lowers v_n by the factor sin(x)/x, with x = n*pi/K, which is not corrected.",
                    channels));
        }
    }
}
