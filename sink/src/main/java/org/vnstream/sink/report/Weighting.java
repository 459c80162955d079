package org.vnstream.sink.report;

import org.vnstream.avro.RunSettings;

/** Says how much an event counts for in a run's cumulants, on which they depend strongly in a wide class. */
final class Weighting {
    private Weighting() {}

    static String of(RunSettings settings) {
        String weights = settings.getEventWeights() ? ", times its event_weight" : "";
        return settings.getPooledCumulants()
                ? "In cumulants and correlators each event counts by its number of tuples" + weights
                        + ", as in Rivet, so the largest events of a class outweigh the rest."
                : "In cumulants and correlators each event counts about alike" + weights
                        + ", since they are taken in narrow bins. With --pooled-cumulants it counts by its tuples, as in Rivet.";
    }
}
