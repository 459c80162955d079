package org.vnstream.monitor.quality;

/** What a stretch of a run is worth to an analyst. */
public enum Quality {
    GOOD,
    BAD,
    NOT_JUDGED
}
