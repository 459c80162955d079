package org.vnstream.analysis.warnings;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.vnstream.analysis.event.EventAnalysis;
import org.vnstream.analysis.observables.Observable;
import org.vnstream.analysis.results.Report;
import org.vnstream.analysis.sums.Layout;
import org.vnstream.analysis.sums.ObservableSums;
import org.vnstream.avro.RunSettings;

/** An observable that looks for one fault in a whole run, and gives no result. */
public abstract class Warning implements Observable {
    final Layout layout;

    Warning(String name) {
        layout = new Layout(name);
    }

    /** The warnings that a run needs. */
    public static List<Warning> all(EventAnalysis analysis) {
        RunSettings settings = analysis.settings;
        List<Warning> all = new ArrayList<>(List.of(
                new FewChannels(settings.getHarmonics()),
                new SharedVectors(settings.getRotationSeed() != null),
                new FractionalCentrality(),
                new StrayCentrality(),
                new LeakingHarmonics(analysis.probes)));
        if (settings.getPlane() != null && settings.getPlane().isEmpty()) {
            all.add(new MissingPlane());
        }
        return all;
    }

    /** Warns if the sums show its fault. */
    abstract void check(double[] sums, long events, Report report);

    @Override
    public final Layout layout() {
        return layout;
    }

    @Override
    public final void report(ObservableSums own, Report report) {
        if (report.wholeRun && !own.all().isEmpty()) {
            check(own.only(), own.events(), report);
        }
    }

    @Override
    public final boolean isShown() {
        return false;
    }

    /** Sorts numbers into so many buckets, as if at random. */
    static int bucket(long key, int buckets) {
        return new SplittableRandom(key).nextInt(buckets);
    }
}
