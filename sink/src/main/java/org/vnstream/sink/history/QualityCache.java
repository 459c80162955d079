package org.vnstream.sink.history;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.vnstream.avro.Alert;
import org.vnstream.avro.RunState;
import org.vnstream.avro.Summary;
import org.vnstream.monitor.quality.Flag;
import org.vnstream.monitor.quality.JudgedWindow;
import org.vnstream.monitor.quality.RunQuality;

/**
 * Remembers the quality of runs, since it takes every window of a run to find it, and every open page asks several times
 * a second. A new alert or flag always shows at once. Only the newest windows of a long, running run may show late.
 */
final class QualityCache {
    private static final int MOST_RUNS = 1000;

    /** A running run of 10,000 windows is read again after half a second. */
    private static final long NANOS_KEPT_PER_WINDOW = TimeUnit.MICROSECONDS.toNanos(50);

    /** {@code marks} holds the run's start, state, alerts and flags. When any of them changes, the quality is found anew. */
    private record Known(RunQuality quality, List<?> marks, long revision, long dueNanos) {}

    private final Map<String, Known> runs = new LinkedHashMap<>(16, 0.75f, true);

    synchronized RunQuality of(
            Summary run, List<Alert> alerts, List<Flag> flags, Supplier<List<JudgedWindow>> readWindows) {
        List<?> marks = Arrays.asList(
                run.getStart(),
                run.getState(),
                run.getGoodInHindsight(),
                alerts.stream().map(alert -> alert.getId() + alert.getState()).toList(),
                flags);
        Known known = runs.get(run.getRun());
        if (known != null
                && known.marks.equals(marks)
                && (known.revision == run.getRevision()
                        || (run.getState() == RunState.RUNNING && System.nanoTime() - known.dueNanos < 0))) {
            return known.quality;
        }
        List<JudgedWindow> windows = readWindows.get();
        RunQuality quality = RunQuality.of(run, windows, alerts, flags);
        long dueNanos = System.nanoTime() + windows.size() * NANOS_KEPT_PER_WINDOW;
        runs.put(run.getRun(), new Known(quality, marks, run.getRevision(), dueNanos));
        if (runs.size() > MOST_RUNS) {
            runs.remove(runs.keySet().iterator().next());
        }
        return quality;
    }
}
