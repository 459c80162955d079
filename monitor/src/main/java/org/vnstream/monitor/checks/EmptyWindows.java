package org.vnstream.monitor.checks;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.vnstream.analysis.detector.Conditions;
import org.vnstream.avro.RunSettings;
import org.vnstream.monitor.watches.Watch;
import org.vnstream.monitor.watches.Watches;

/** Gives a check that goes by the clock the windows that had no events, and so never closed. */
final class EmptyWindows {
    private EmptyWindows() {}

    /**
     * Judges the empty windows from {@code fromMs} up to the round's window. The first few are judged singly, which is
     * enough for an alert, and the rest as one, so that a long gap costs little. The windows of a pause are left out.
     */
    static void judge(Check check, List<Check> related, long fromMs, Round round, Watches watches) {
        RunSettings settings = watches.settings();
        long windowMs = settings.getWindowMs();
        int given = 0;
        for (long startMs = fromMs; startMs < round.startMs(); ) {
            Optional<Instant> pause = Conditions.pausedUntil(settings, Instant.ofEpochMilli(startMs));
            long wantedMs = pause.map(until -> Math.floorDiv(until.toEpochMilli() + windowMs - 1, windowMs) * windowMs)
                    .orElse(given < RecentWindows.SHORT_SPAN ? startMs + windowMs : Long.MAX_VALUE);
            long endMs = Math.min(Math.min(wantedMs, round.startMs()), nextChangeMs(settings, startMs));
            check.beginRound();
            if (pause.isPresent()) {
                check.pause(round.over(startMs, endMs));
            } else {
                Watch.Window none = watches.window(watches.analysis().emptySums());
                check.judgeEmpty(none, (endMs - startMs) / windowMs, round.over(startMs, endMs), related);
                given++;
            }
            startMs = endMs;
        }
    }

    /** A change may begin a pause, or end one. */
    private static long nextChangeMs(RunSettings settings, long afterMs) {
        return Conditions.changes(settings).stream()
                .mapToLong(change -> change.getTime().toEpochMilli())
                .filter(timeMs -> timeMs > afterMs)
                .min()
                .orElse(Long.MAX_VALUE);
    }
}
