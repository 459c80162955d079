package org.vnstream.producer.follow;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;

/** A file that waits to be sent, and what has been seen of its writing. */
final class Arrival {
    /** How long a file must be unchanged before it is taken for whole. */
    static final long STILL_NANOS = Duration.ofSeconds(1).toNanos();

    /** How long a file that looks unfinished must be unchanged before it counts as it is. */
    static final long PATIENCE_NANOS = Duration.ofSeconds(10).toNanos();

    private static final long LONGEST_PAUSE_NANOS = Duration.ofMinutes(1).toNanos();

    final Path path;

    /** The run that its path names, if any. */
    final Optional<String> run;

    Stamp stamp;

    /** When it was first seen with that stamp. */
    long seenAtNanos;

    boolean hasChanged;
    boolean writerSeen;
    boolean writerTold;
    boolean wasRead;

    /** Whether it has looked unfinished with this stamp. It is then read a last time, once the patience has run out. */
    boolean lastTry;

    private long pauseNanos;

    Arrival(Path path, Optional<String> run, Stamp stamp, long nowNanos) {
        this.path = path;
        this.run = run;
        this.stamp = stamp;
        this.seenAtNanos = nowNanos;
    }

    void changeTo(Stamp changed, long nowNanos) {
        if (changed.inode() == stamp.inode() && stamp.size() > 0 && changed.size() > stamp.size()) {
            pauseNanos = Math.max(pauseNanos, changed.modifiedNanos() - stamp.modifiedNanos());
        }
        stamp = changed;
        seenAtNanos = nowNanos;
        hasChanged = true;
        lastTry = false;
    }

    /**
     * How long the file must be unchanged before it is read. If its writer cannot be seen and has paused before, that
     * is longer than the longest such pause.
     */
    long stillForNanos() {
        long afterPause = writerSeen ? 0 : Math.min(LONGEST_PAUSE_NANOS, pauseNanos) * 3 / 2;
        return Math.max(lastTry ? PATIENCE_NANOS : STILL_NANOS, afterPause);
    }
}
