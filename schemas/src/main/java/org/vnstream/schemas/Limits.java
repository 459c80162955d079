package org.vnstream.schemas;

/** The sizes that every part of vnstream is built for. */
public final class Limits {
    /** Most particles in one event. With all five columns that is 5 MB. */
    public static final int MAX_PARTICLES = 250_000;

    /** Largest record that topics and clients must carry, in bytes. */
    public static final int MAX_RECORD_BYTES = 6 * 1024 * 1024;

    /** Longest run name, in characters. */
    public static final int MAX_RUN_NAME = 200;

    private Limits() {}
}
