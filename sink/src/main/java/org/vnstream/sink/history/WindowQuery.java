package org.vnstream.sink.history;

import org.vnstream.avro.SummaryKind;

/**
 * Which windows of a run are wanted.
 *
 * @param fromMs least start, included
 * @param toMs start from which windows are left out
 * @param minRevision least revision, for a reader that has the earlier ones
 * @param limit most windows
 * @param newest whether the limit keeps the newest, rather than the oldest
 */
public record WindowQuery(
        String run,
        String className,
        SummaryKind kind,
        long fromMs,
        long toMs,
        long minRevision,
        long limit,
        boolean newest) {
    public static WindowQuery all(String run, String className, SummaryKind kind) {
        return last(run, className, kind, Long.MAX_VALUE);
    }

    public static WindowQuery last(String run, String className, SummaryKind kind, long count) {
        return new WindowQuery(run, className, kind, Long.MIN_VALUE, Long.MAX_VALUE, 0, count, true);
    }
}
