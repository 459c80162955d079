package org.vnstream.processor.analysis;

/** Why a particle is left out. It is counted under the first that applies. The order is part of the stored sums. */
enum Cut {
    ZERO_PT("zeroPt"),
    CHARGED("charged"),
    PT_MIN("ptMin"),
    PT_MAX("ptMax"),
    ETA_MIN("etaMin"),
    ETA_MAX("etaMax"),
    ZERO_WEIGHT("zeroWeight"),
    DEAD_SECTOR("deadSector");

    static final int COUNT = values().length;

    /** Its name in a summary. */
    final String key;

    Cut(String key) {
        this.key = key;
    }

    @SuppressWarnings("EnumOrdinal")
    int index() {
        return ordinal();
    }
}
