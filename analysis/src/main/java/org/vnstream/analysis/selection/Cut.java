package org.vnstream.analysis.selection;

/** Why a particle is left out. It is counted under the first that applies. The order is part of the stored sums. */
public enum Cut {
    ZERO_PT("zeroPt"),
    CHARGED("charged"),
    PT_MIN("ptMin"),
    PT_MAX("ptMax"),
    ETA_MIN("etaMin"),
    ETA_MAX("etaMax"),
    ZERO_WEIGHT("zeroWeight"),
    DEAD_SECTOR("deadSector"),
    NO_CELL("noCell"),
    NO_EFFICIENCY("noEfficiency");

    public static final int COUNT = values().length;

    /** Its name in a summary. */
    public final String key;

    Cut(String key) {
        this.key = key;
    }

    @SuppressWarnings("EnumOrdinal")
    public int index() {
        return ordinal();
    }
}
