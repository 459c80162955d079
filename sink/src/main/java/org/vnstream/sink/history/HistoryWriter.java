package org.vnstream.sink.history;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.avro.specific.SpecificRecord;
import org.vnstream.avro.Activity;
import org.vnstream.avro.Alert;
import org.vnstream.avro.AlertState;
import org.vnstream.avro.Change;
import org.vnstream.avro.Summary;
import org.vnstream.avro.SummaryKind;
import org.vnstream.monitor.quality.JudgedWindow;
import org.vnstream.schemas.RecordCodec;
import org.vnstream.schemas.VnstreamException;

/** The one writer of a history. Storing a record twice, or an old revision after a new one, changes nothing. */
public final class HistoryWriter implements AutoCloseable {
    private final FileChannel lock;
    private final Database database;
    private final History history;
    private String origin = "";

    /** Creates the folder and the history in it if need be. */
    public HistoryWriter(Path dataDir) {
        lock = lock(dataDir);
        try {
            database = new Database(dataDir);
        } catch (VnstreamException e) {
            unlock();
            throw e;
        }
        history = new History(database);
    }

    private static FileChannel lock(Path dataDir) {
        try {
            Files.createDirectories(dataDir);
            FileChannel channel = FileChannel.open(
                    dataDir.resolve("history.lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
            if (!tryLock(channel)) {
                channel.close();
                throw new VnstreamException("another sink is using " + dataDir + ": give this one its own --data-dir");
            }
            return channel;
        } catch (IOException e) {
            throw new VnstreamException("cannot keep the history in " + dataDir + ": " + e, e);
        }
    }

    private static boolean tryLock(FileChannel channel) throws IOException {
        try {
            return channel.tryLock() != null;
        } catch (OverlappingFileLockException e) {
            return false;
        }
    }

    /** Whether a record is a summary or an alert with all that is needed to file it. */
    public static boolean accepts(SpecificRecord record) {
        return record instanceof Summary summary
                ? summary.getKind() == SummaryKind.RUN || (summary.getStart() != null && summary.getEnd() != null)
                : record instanceof Alert;
    }

    /** Stores the records and the positions in one transaction. */
    public synchronized NewRecords store(Batch batch) {
        NewRecords stored = database.transaction(() -> {
            NewRecords added = new NewRecords(new ArrayList<>(), new ArrayList<>(), new HashMap<>());
            if (!batch.origin().equals(origin)) {
                resolveOrphans(batch.origin(), added);
            }
            Set<String> claimed = new HashSet<>();
            Set<String> revised = new HashSet<>();
            for (SpecificRecord record : DeletedRuns.leaveOut(batch.records(), history.logbook())) {
                String run = record instanceof Summary summary ? summary.getRun() : ((Alert) record).getRun();
                if (claimed.add(run)) {
                    claim(run, batch.origin());
                }
                if (record instanceof Summary summary) {
                    if (beginsAnew(summary)) {
                        setAsideFormer(run, summary.getActivity().getFirstSent(), batch.origin(), added);
                    }
                    if (isOverall(summary) && revised.add(run)) {
                        history.run(run, History.ALL)
                                .ifPresent(old -> added.replaced().put(run, old));
                    }
                    // A summary repeats new alerts, so the verdict has them even if the alerts topic lags.
                    Objects.requireNonNullElse(summary.getNewAlerts(), List.<Alert>of())
                            .forEach(alert -> storeAlert(alert, added));
                    summary.setNewAlerts(null);
                    if (summary.getKind() == SummaryKind.RUN ? storeRun(summary) : storeWindow(summary)) {
                        added.summaries().add(summary);
                    }
                } else {
                    storeAlert((Alert) record, added);
                }
            }
            batch.positions().forEach(this::storePosition);
            return added;
        });
        origin = batch.origin();
        return stored;
    }

    /** Whether it is the summary of a whole run over all classes. */
    public static boolean isOverall(Summary summary) {
        return summary.getKind() == SummaryKind.RUN && summary.getClass$().equals(History.ALL);
    }

    public void storePosition(String name, long position) {
        database.update("INSERT OR REPLACE INTO positions VALUES (?, ?)", name, position);
    }

    /** Adds an entry to the logbook. That of a deletion deletes its run with it. */
    public synchronized void log(LogEntry entry) {
        database.transaction(() -> {
            if (entry.action().equals(Logbook.DELETE)) {
                delete(Objects.requireNonNull(entry.run()));
            }
            history.logbook().add(entry);
            return entry;
        });
    }

    /** Adds the entry of a change of conditions, together with the change. */
    public synchronized void log(LogEntry entry, MadeChanges.Made change) {
        database.transaction(() -> {
            history.logbook().add(entry);
            history.changes().add(change);
            return entry;
        });
    }

    public synchronized void advance(Change change, MadeChanges.Stage stage) {
        history.changes().advance(change, stage);
    }

    /** Forgets a change that will never hold, and adds the entry that says so. */
    public synchronized void drop(Change change, LogEntry entry) {
        database.transaction(() -> {
            history.logbook().add(entry);
            history.changes().remove(change);
            return entry;
        });
    }

    /** Whether it has heard from Kafka since its start, and so knows which topics are being read. */
    public synchronized boolean knowsTopics() {
        return !origin.isEmpty();
    }

    /** Deletes a run. Its firing alerts are then stored as resolved, so that the receivers hear of their end. */
    private void delete(String run) {
        List<Alert> firing = history.alerts(run, null, AlertState.FIRING, Long.MAX_VALUE);
        database.deleteRun(run);
        NewRecords unheard = new NewRecords(List.of(), new ArrayList<>(), Map.of());
        firing.forEach(alert -> resolve(alert, "the run was deleted", unheard));
    }

    /** Whether a run came from other topics than those that are being read, so that no processor knows it. */
    public synchronized boolean isOfFormerTopics(String run) {
        return !origin.isEmpty() && !originOf(run).contains(origin);
    }

    private boolean storeRun(Summary summary) {
        Activity activity = summary.getActivity();
        String sql =
                "INSERT INTO runs VALUES (?, ?, ?, ?, ?, ?) ON CONFLICT DO UPDATE SET revision = excluded.revision,"
                        + " published = excluded.published, record = excluded.record WHERE excluded.revision > revision";
        int changed = database.update(
                sql,
                summary.getRun(),
                summary.getClass$(),
                summary.getRevision(),
                activity == null ? 0 : activity.getFirstSent().toEpochMilli(),
                activity == null ? 0 : activity.getPublished().toEpochMilli(),
                RecordCodec.encode(summary));
        return changed > 0;
    }

    private boolean storeWindow(Summary summary) {
        String sql = "INSERT INTO windows VALUES (?, ?, ?, ?, ?, ?, ?) ON CONFLICT DO UPDATE SET"
                + " start_ms = excluded.start_ms, revision = excluded.revision, record = excluded.record"
                + " WHERE excluded.revision > revision";
        int changed = database.update(
                sql,
                summary.getRun(),
                summary.getClass$(),
                summary.getKind().name(),
                summary.getEnd().toEpochMilli(),
                summary.getStart().toEpochMilli(),
                summary.getRevision(),
                RecordCodec.encode(summary));
        JudgedWindow.of(summary)
                .filter(unused -> changed > 0)
                .ifPresent(window -> database.update(
                        "INSERT OR REPLACE INTO verdicts VALUES (?, ?, ?, ?, ?)",
                        summary.getRun(),
                        window.endMs(),
                        window.startMs(),
                        window.events(),
                        window.verdict().name()));
        return changed > 0;
    }

    private void storeAlert(Alert alert, NewRecords added) {
        String sql = "INSERT INTO alert_changes (run, id, state, class, since, record) SELECT ?1, ?2, ?3, ?4, ?5, ?6"
                + " WHERE NOT EXISTS (SELECT 1 FROM alert_changes WHERE run = ?1 AND id = ?2"
                + " AND state IN (?3, 'RESOLVED'))";
        int changed = database.update(
                sql,
                alert.getRun(),
                alert.getId(),
                alert.getState().name(),
                alert.getClass$(),
                alert.getSince().toEpochMilli(),
                RecordCodec.encode(alert));
        if (changed > 0) {
            added.alerts().add(alert);
        }
    }

    /** No processor will ever resolve an alert whose topics are gone. */
    private void resolveOrphans(String present, NewRecords added) {
        for (Alert alert : history.firing()) {
            if (!originOf(alert.getRun()).contains(present)) {
                resolveOrphan(alert, added);
            }
        }
    }

    private void resolveOrphan(Alert alert, NewRecords added) {
        resolve(alert, "the Kafka topics were replaced", added);
    }

    private void resolve(Alert alert, String occasion, NewRecords added) {
        alert.setState(AlertState.RESOLVED);
        alert.setUntil(Instant.now());
        alert.setReason(alert.getReason() + " It still held when " + occasion + ".");
        storeAlert(alert, added);
    }

    /**
     * Whether a run's summary is of another run than the stored one of its name, because the processor's state was made
     * anew in between. Revisions are times, so the new run then began after the stored revision and not after its own.
     */
    private boolean beginsAnew(Summary summary) {
        Activity activity = summary.getActivity();
        if (activity == null || summary.getRevision() < activity.getFirstSent().toEpochMilli()) {
            return false;
        }
        String sql = "SELECT 1 FROM runs WHERE run = ? AND class = 'all' AND max(published, revision) < ?";
        return !database.query(
                        sql,
                        row -> true,
                        summary.getRun(),
                        activity.getFirstSent().toEpochMilli())
                .isEmpty();
    }

    /** Keeps the former run as "name~1". An alert of the new one may have come first, and stays. */
    private void setAsideFormer(String run, Instant begun, String present, NewRecords added) {
        history.alerts(run, null, AlertState.FIRING, Long.MAX_VALUE).stream()
                .filter(alert -> alert.getSince().isBefore(begun))
                .forEach(alert -> resolveOrphan(alert, added));
        rename(run, begun.toEpochMilli());
        claim(run, present);
    }

    private List<String> originOf(String run) {
        return database.query("SELECT origin FROM origins WHERE run = ?", row -> row.getString(1), run);
    }

    /** A new cluster does not know the names that the old one used. The old run is kept, as "name~1". */
    private void claim(String run, String present) {
        List<String> known = originOf(run);
        if (known.contains(present)) {
            return;
        }
        if (!known.isEmpty()) {
            rename(run, Long.MAX_VALUE);
        }
        database.update("INSERT INTO origins VALUES (?, ?)", run, present);
    }

    /** Moves a run, with the alerts that fired before a time, to the first free name of the form "name~1". */
    private void rename(String run, long alertsBeforeMs) {
        int copy = 1;
        while (!originOf(run + "~" + copy).isEmpty()) {
            copy++;
        }
        String name = run + "~" + copy;
        for (String table : List.of("origins", "runs", "windows", "verdicts", "logbook")) {
            database.update("UPDATE " + table + " SET run = ? WHERE run = ?", name, run);
        }
        database.update("DELETE FROM changes WHERE run = ?", run);
        database.update("UPDATE alert_changes SET run = ? WHERE run = ? AND since < ?", name, run, alertsBeforeMs);
    }

    private void unlock() {
        try {
            lock.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        try {
            database.close();
        } finally {
            unlock();
        }
    }
}
