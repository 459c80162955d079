package org.vnstream.monitor.migration;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.vnstream.analysis.detector.Conditions;
import org.vnstream.avro.Change;
import org.vnstream.avro.state.ClassChecks;
import org.vnstream.avro.state.ClassMemory;
import org.vnstream.avro.state.WatchBaseline;
import org.vnstream.avro.state.WatchHistory;
import org.vnstream.avro.state.WatchMemory;
import org.vnstream.avro.state.WatchStretch;
import org.vnstream.monitor.watches.DeclaredMaps;
import org.vnstream.monitor.watches.Vectors;
import org.vnstream.monitor.watches.Watches;
import org.vnstream.schemas.Defaults;

/**
 * What format version 2 stored of the checks' windows, in today's form. Version 2 began its baselines anew with each change
 * of the acceptance, so all that it remembers is of the acceptance that was last in force.
 */
public final class Version2 {
    private Version2() {}

    /** Leaves newer data as it is. {@code saved} is the small part of the same class's state. */
    public static ClassMemory memory(@Nullable ClassChecks saved, ClassMemory memory, Watches watches) {
        List<String> ids = saved == null || saved.getChanges() == null ? List.of() : saved.getChanges();
        List<Change> applied = Conditions.changes(watches.settings()).stream()
                .filter(change -> ids.contains(change.getId()))
                .toList();
        Map<String, WatchMemory> migrated = new HashMap<>(memory.getWatches());
        migrated.replaceAll((check, old) -> old.getHistory() != null ? old : withHistory(check, old, applied, watches));
        return new ClassMemory(migrated);
    }

    private static WatchMemory withHistory(String check, WatchMemory old, List<Change> applied, Watches watches) {
        long acceptance = applied.isEmpty()
                ? DeclaredMaps.FIRST
                : watches.declared()
                        .inForceAt(applied.get(applied.size() - 1).getTime().toEpochMilli());
        long windowMs = watches.settings().getWindowMs();
        List<ByteBuffer> windows = new ArrayList<>(old.getRecent());
        if (old.getPool().hasRemaining()) {
            windows.add(old.getPool());
        }
        List<Long> starts = old.getStartsMs().isEmpty() ? List.of(0L) : old.getStartsMs();
        List<WatchStretch> recent = new ArrayList<>();
        for (ByteBuffer sums : windows) {
            long startMs = starts.get(Math.max(0, starts.size() - windows.size() + recent.size()));
            recent.add(stretch(sums, startMs, startMs + windowMs, 1, acceptance));
        }
        WatchStretch pool = old.getPool().hasRemaining() ? recent.remove(recent.size() - 1) : null;

        // When the windows of a baseline were taken is not known, and only that they came earlier matters.
        WatchStretch rolling = stretch(old.getRolling(), -1, 0, old.getGathered(), acceptance);
        String change = Conditions.baselineOf(check, applied);
        WatchBaseline baseline = old.getOrigin().hasRemaining()
                ? new WatchBaseline(
                        change, List.of(), stretch(old.getOrigin(), -1, 0, old.getGathered(), acceptance), rolling)
                : new WatchBaseline(change, old.getGathered() > 0 ? List.of(rolling) : List.of(), null, null);

        WatchMemory migrated = Defaults.copyOf(old);
        migrated.setHistory(new WatchHistory(pool, recent, null, null, List.of(baseline), Map.of()));
        // A size of 0 would make every fault seem to have grown, so each is measured again over the next windows.
        migrated.getFaults().forEach(fault -> fault.setAge(0));
        return migrated;
    }

    private static WatchStretch stretch(ByteBuffer sums, long startMs, long endMs, double windows, long acceptance) {
        double events = Math.max(1, Vectors.at(Vectors.decode(sums), 0));
        return new WatchStretch(startMs, endMs, windows, sums, Map.of(Long.toString(acceptance), events));
    }
}
