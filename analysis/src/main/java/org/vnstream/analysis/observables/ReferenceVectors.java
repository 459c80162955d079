package org.vnstream.analysis.observables;

import java.util.Arrays;
import java.util.List;
import org.vnstream.analysis.correlators.Complex;
import org.vnstream.analysis.correlators.Subset;
import org.vnstream.analysis.event.AnalysedEvent;
import org.vnstream.analysis.regions.Region;
import org.vnstream.analysis.results.Report;
import org.vnstream.analysis.statistics.Averages;
import org.vnstream.analysis.sums.Layout;
import org.vnstream.analysis.sums.ObservableSums;

/** Does for a reference region, whose particles no other check sees, what {@link MeanVectors} does for the fitted ones. */
final class ReferenceVectors implements Observable {
    private final Layout layout;
    private final Region region;
    private final List<Integer> harmonics;
    private final Averages[] vectors;

    ReferenceVectors(Region region, List<Integer> harmonics) {
        this.region = region;
        this.harmonics = harmonics;
        layout = new Layout("meanVectors." + region.name());
        vectors = new Averages[harmonics.size()];
        Arrays.setAll(vectors, h -> new Averages(layout, 3, false));
    }

    @Override
    public Layout layout() {
        return layout;
    }

    @Override
    public void add(AnalysedEvent event, ObservableSums own) {
        Subset tracks = event.in(region);
        for (int h = 0; h < vectors.length; h++) {
            int n = harmonics.get(h);
            Complex q = tracks.sum(n).times(event.turn(n));
            vectors[h].add(own.only(), 1, q.re(), q.im(), tracks.sum(0).re());
        }
    }

    @Override
    public void report(ObservableSums own, Report report) {
        for (int h = 0; report.wholeRun && h < vectors.length; h++) {
            if (MeanVectors.isOff(vectors[h].means(own.only()), MeanVectors.least(report.harmonic(harmonics.get(h))))) {
                report.warn(
                        "The mean flow vector of the reference region " + region.name()
                                + " is not zero, and is taken for flow. For a detector, run calibrate with cells that set the region apart. For a generator's fixed plane, give --rotate-events.");
            }
        }
    }
}
