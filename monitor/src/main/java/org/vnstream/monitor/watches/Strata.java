package org.vnstream.monitor.watches;

import org.vnstream.analysis.event.AnalysedEvent;

/**
 * Kinds of event that are compared each with its own kind, so that a new mix of triggers is no change of anything else:
 * ranges of centrality, or else triggers. They are stored.
 */
final class Strata {
    /** Events with neither, and all events of a quantity that does not depend on them. */
    static final int NONE = 0;

    /**
     * Up to this centrality each percent is a stratum. The most central events change fastest with it, and are the ones
     * that triggers pick.
     */
    private static final int FINE = 10;

    private static final int COARSE_PERCENT = 5;
    private static final int BY_CENTRALITY = FINE + (100 - FINE) / COARSE_PERCENT;
    static final int NAMED = 20;
    private static final int HASH_BITS = 6;
    static final int TRIGGERS = NAMED + (1 << HASH_BITS);

    /** The keys of the strata start here, so that they do not meet the keys of the narrow bins. */
    private static final int FIRST_KEY = 700;

    private Strata() {}

    /** The key of the event's cell. */
    static int keyOf(AnalysedEvent event) {
        double centrality = Math.max(0, event.columns.centrality);
        if (!Double.isNaN(centrality)) {
            return FIRST_KEY
                    + 1
                    + (int) Math.min(
                            BY_CENTRALITY - 1,
                            centrality < FINE ? centrality : FINE + (centrality - FINE) / COARSE_PERCENT);
        }
        return event.event.getTrigger() == null ? NONE : FIRST_KEY + 1 + BY_CENTRALITY + triggerOf(event);
    }

    /** The place of a stratum's cell in a vector. The places count from 0 without gaps, unlike the keys. */
    static int indexOf(int key) {
        return key == NONE ? 0 : key - FIRST_KEY;
    }

    /** Sums hold no names, so triggers that have no class of their own are told apart by a hash. */
    static int triggerOf(AnalysedEvent event) {
        return event.hasTriggerClass()
                ? event.classIndex() - 1
                : NAMED + ((event.event.getTrigger().hashCode() * 0x9E3779B9) >>> (Integer.SIZE - HASH_BITS));
    }
}
