package org.vnstream.sink.history;

import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.Alert;
import org.vnstream.avro.AlertState;
import org.vnstream.avro.Summary;
import org.vnstream.schemas.RecordCodec;
import org.vnstream.schemas.VnstreamException;

/** Reads a history, also while a sink writes it. Long lists come a page at a time, so a slow caller holds no lock. */
public final class History implements AutoCloseable {
    /** The class that holds every event. */
    public static final String ALL = "all";

    private static final int PAGE = 200;
    private static final String WINDOWS_OF =
            " WHERE run = ? AND class = ? AND kind = ? AND start_ms >= ? AND start_ms < ? AND revision >= ?";

    /** An alert as it was when it fired or was resolved, with its place among all such changes. */
    public record AlertChange(long sequence, Alert alert) {}

    @SuppressWarnings("ArrayRecordComponent") // never compared; it only carries a row out of the lock
    private record Stored(String run, byte[] record, long place) {
        static Stored of(ResultSet row) throws SQLException {
            return new Stored(row.getString(1), row.getBytes(2), row.getLong(3));
        }

        // The name is the row's, since a run is renamed when a new cluster reuses its name.
        Summary summary() {
            Summary summary = RecordCodec.decode(record, Summary.class);
            summary.setRun(run);
            return summary;
        }

        Alert alert() {
            Alert alert = RecordCodec.decode(record, Alert.class);
            alert.setRun(run);
            return alert;
        }
    }

    private final Database database;

    History(Database database) {
        this.database = database;
    }

    public static boolean existsIn(Path dataDir) {
        return Files.isRegularFile(Database.fileIn(dataDir));
    }

    public static History open(Path dataDir) {
        if (!existsIn(dataDir)) {
            throw new VnstreamException("there is no history in " + dataDir + ": no sink has used that folder");
        }
        return new History(new Database(dataDir));
    }

    /** Opens the history as it is at the first read: what a sink adds afterwards is not seen. */
    public static History snapshot(Path dataDir) {
        History history = open(dataDir);
        history.database.script("BEGIN");
        return history;
    }

    public Optional<Summary> run(String run, String className) {
        String sql = "SELECT run, record, 0 FROM runs WHERE run = ? AND class = ?";
        return database.query(sql, Stored::of, run, className).stream()
                .findFirst()
                .map(Stored::summary);
    }

    /** The run summaries of the classes beside "all", in their own order. */
    public List<Summary> otherClasses(Summary all) {
        return Objects.requireNonNullElse(all.getClasses(), List.<String>of()).stream()
                .filter(name -> !name.equals(ALL))
                .flatMap(name -> run(all.getRun(), name).stream())
                .toList();
    }

    /** The runs that have the class, the last started first. */
    public void runs(String className, long limit, Consumer<Summary> action) {
        String sql = "SELECT run FROM runs WHERE class = ? ORDER BY started DESC, run DESC LIMIT ?";
        database.query(sql, row -> row.getString(1), className, limit)
                .forEach(name -> run(name, className).ifPresent(action));
    }

    /** The runs with the newest results. */
    public List<Summary> activeRuns(int limit) {
        String sql = "SELECT run, record, 0 FROM runs WHERE class = ? ORDER BY published DESC LIMIT ?";
        return database.query(sql, Stored::of, ALL, limit).stream()
                .map(Stored::summary)
                .toList();
    }

    /** Hands over the windows, oldest first. */
    public void windows(WindowQuery query, Consumer<Summary> action) {
        // Left to itself SQLite walks every window of the run to find the few that were revised.
        String table = query.minRevision() > 0 ? "windows INDEXED BY windows_by_revision" : "windows";
        long after = query.fromMs();
        if (query.newest() && query.limit() < Long.MAX_VALUE) {
            String sql = "SELECT end_ms FROM " + table + WINDOWS_OF + " ORDER BY end_ms DESC LIMIT 1 OFFSET ?";
            List<Long> before = database.query(sql, row -> row.getLong(1), parameters(query, query.limit()));
            after = before.isEmpty() ? after : before.get(0);
        }
        String sql = "SELECT run, record, end_ms FROM windows WHERE rowid IN (SELECT rowid FROM " + table + WINDOWS_OF
                + " AND end_ms > ? ORDER BY end_ms LIMIT ?) ORDER BY end_ms";
        for (long left = query.limit(); left > 0; left -= PAGE) {
            List<Stored> page = database.query(sql, Stored::of, parameters(query, after, Math.min(PAGE, left)));
            page.forEach(row -> action.accept(row.summary()));
            if (page.size() < PAGE) {
                return;
            }
            after = page.get(PAGE - 1).place;
        }
    }

    private static Object[] parameters(WindowQuery query, Object... more) {
        List<Object> all = new ArrayList<>(List.of(
                query.run(),
                query.className(),
                query.kind().name(),
                query.fromMs(),
                query.toMs(),
                query.minRevision()));
        all.addAll(List.of(more));
        return all.toArray();
    }

    /** Alerts as they now stand: those that fire first, then the newest first. Null selects any. */
    public List<Alert> alerts(
            @Nullable String run, @Nullable String className, @Nullable AlertState state, long limit) {
        String sql = "SELECT run, record, sequence FROM alerts WHERE run = coalesce(?, run)"
                + " AND class = coalesce(?, class) AND state = coalesce(?, state)"
                + " ORDER BY state, since DESC, sequence DESC LIMIT ?";
        return database.query(sql, Stored::of, run, className, state == null ? null : state.name(), limit).stream()
                .map(Stored::alert)
                .toList();
    }

    public List<Alert> firing() {
        return alerts(null, null, AlertState.FIRING, Long.MAX_VALUE);
    }

    /** The next changes after one, in order. */
    public List<AlertChange> alertChanges(long after) {
        String sql = "SELECT run, record, sequence FROM alert_changes WHERE sequence > ? ORDER BY sequence LIMIT ?";
        return database.query(sql, Stored::of, after, PAGE).stream()
                .map(row -> new AlertChange(row.place, row.alert()))
                .toList();
    }

    /** The change after which a new receiver starts, so that it hears of every alert that is still firing. */
    public long lastSettledChange() {
        String sql = "SELECT coalesce((SELECT min(sequence) - 1 FROM alerts WHERE state = 'FIRING'),"
                + " (SELECT max(sequence) FROM alert_changes), 0)";
        return database.query(sql, row -> row.getLong(1)).get(0);
    }

    /** A position that {@link HistoryWriter} has stored. */
    public Optional<Long> position(String name) {
        return database.query("SELECT position FROM positions WHERE name = ?", row -> row.getLong(1), name).stream()
                .findFirst();
    }

    @Override
    public void close() {
        database.close();
    }
}
