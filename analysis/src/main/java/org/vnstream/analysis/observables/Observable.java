package org.vnstream.analysis.observables;

import org.vnstream.analysis.event.AnalysedEvent;
import org.vnstream.analysis.results.Report;
import org.vnstream.analysis.sums.Layout;
import org.vnstream.analysis.sums.ObservableSums;
import org.vnstream.estimator.TrackProducts;

/** One thing that is measured over many events. To add one, list it in {@link Observables}. */
public interface Observable {
    /** The name, version and form of its sums. */
    Layout layout();

    /** Lists the products of a track's values whose sums it reads, beyond the flow vectors and pairs that every run has. */
    default void addProducts(TrackProducts products) {}

    /** Adds an event that was fitted, or any that is valid if it {@link #takesUnfitted}. */
    void add(AnalysedEvent event, ObservableSums own);

    default boolean takesUnfitted() {
        return false;
    }

    /** Writes its part of the summary. It has been given at least one event. */
    void report(ObservableSums own, Report report);

    /** Whether it reports anything, so that a reader must be told if it has missed events. */
    default boolean isShown() {
        return true;
    }
}
