package org.vnstream.benchmarks.alerts;

import java.util.Arrays;
import java.util.Random;
import org.vnstream.analysis.observables.Observable;
import org.vnstream.analysis.sums.Sums;
import org.vnstream.monitor.watches.Watch;
import org.vnstream.monitor.watches.Watches;

/** One window, while it is drawn from pools. */
final class Draw {
    final Sums sums;
    double fitted;
    double small;
    private final Watches watches;

    Draw(Watches watches) {
        this.watches = watches;
        sums = watches.analysis().emptySums();
    }

    /**
     * An event that is drawn twice would be a duplicate, so the hashes of the events' contents are drawn afresh.
     *
     * @param copies how often each event comes
     */
    Watch.Window finish(int copies, Random random) {
        Observable contents = watches.observables().stream()
                .filter(one -> one.layout().name().equals("watch.contents"))
                .findFirst()
                .orElseThrow();
        double[] buckets = sums.of(contents.layout()).only();
        double each = fitted / copies / buckets.length;
        Arrays.setAll(buckets, bucket -> each > 100 ? copies * (each + Math.sqrt(each) * random.nextGaussian()) : 0);
        for (int event = 0; each <= 100 && event < fitted / copies; event++) {
            buckets[random.nextInt(buckets.length)] += copies;
        }
        return new Watch.Window(sums, Math.round(fitted), Math.round(small), Math.round(small));
    }
}
