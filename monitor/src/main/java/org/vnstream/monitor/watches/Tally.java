package org.vnstream.monitor.watches;

import org.vnstream.analysis.observables.Observable;
import org.vnstream.analysis.results.Report;
import org.vnstream.analysis.sums.Layout;
import org.vnstream.analysis.sums.ObservableSums;

/** An observable that only the checks read. */
abstract class Tally implements Observable {
    final Layout layout;

    /** Its cells have that many numbers, which merge by adding. */
    Tally(String name, int size) {
        layout = new Layout("watch." + name);
        layout.counters(size);
    }

    @Override
    public final Layout layout() {
        return layout;
    }

    @Override
    public final void report(ObservableSums own, Report report) {}

    @Override
    public final boolean isShown() {
        return false;
    }

    /** The one cell of a window. Empty if no event has been added to it. */
    final double[] cellOf(Watch.Window window) {
        return window.sums().of(layout).all().getOrDefault(0, Vectors.NONE).clone();
    }
}
