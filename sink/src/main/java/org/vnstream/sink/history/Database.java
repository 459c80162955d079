package org.vnstream.sink.history;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteConnection;
import org.sqlite.SQLiteErrorCode;
import org.vnstream.schemas.VnstreamException;

/** One connection to the history file, in the present layout. Values reach SQL only as parameters. */
final class Database implements AutoCloseable {
    /** The layout's version. The resource N.sql leads from N - 1 to N, and never changes once released. */
    private static final int VERSION = 3;

    interface Row<T> {
        T read(ResultSet row) throws SQLException;
    }

    private final Path file;
    private final Connection connection;
    private final Map<String, PreparedStatement> statements = new HashMap<>();

    private volatile @Nullable String damage;

    /** When the file was last written, if it is being read without locks. */
    private final @Nullable Long unlockedAt;

    /** Opens the file to write, and migrates it. */
    Database(Path dataDir) {
        this(dataDir, false);
    }

    /** With {@code readOnly}, the history is neither migrated nor written, so it may be a backup. */
    Database(Path dataDir, boolean readOnly) {
        file = fileIn(dataDir);
        SQLiteConfig config = new SQLiteConfig();
        config.setReadOnly(readOnly);
        if (!readOnly) {
            // Readers never wait for the writer. A power cut can lose the last commits, but their offsets go with them.
            config.setJournalMode(SQLiteConfig.JournalMode.WAL);
            config.setSynchronous(SQLiteConfig.SynchronousMode.NORMAL);
        }
        // Without a write-ahead log no sink has the file open. SQLite would create that log just to take its locks.
        unlockedAt = readOnly && !Files.exists(Path.of(file + "-wal"))
                ? file.toFile().lastModified()
                : null;
        config.setBusyTimeout(30_000);
        config.setGetGeneratedKeys(false);
        try {
            connection =
                    config.createConnection("jdbc:sqlite:" + file.toUri() + (unlockedAt == null ? "" : "?immutable=1"));
        } catch (SQLException e) {
            throw failure(e);
        }
        try {
            requireKnownVersion();
            if (readOnly) {
                standInForMigrations();
            } else {
                migrate();
            }
        } catch (VnstreamException e) {
            close();
            throw e;
        }
    }

    static Path fileIn(Path dataDir) {
        return dataDir.resolve("history.db");
    }

    private void requireKnownVersion() {
        if (version() > VERSION) {
            throw new VnstreamException(file + " was written by a newer vnstream: its format is " + version()
                    + ", and this one reads up to " + VERSION);
        }
    }

    /** Each migration only adds tables, so empty temporary ones make an older file look like today's. */
    private void standInForMigrations() {
        script("PRAGMA temp_store = MEMORY");
        for (int next = version() + 1; next <= VERSION; next++) {
            script(migration(next).replaceAll("CREATE (TABLE|VIEW)", "CREATE TEMP $1"));
        }
    }

    /** Deletes all that is kept of a run, but for its entries in the logbook. */
    void deleteRun(String run) {
        for (String table : List.of("windows", "verdicts", "runs", "alert_changes", "origins", "changes")) {
            update("DELETE FROM " + table + " WHERE run = ?", run);
        }
    }

    /** Fails if a sink has begun to write a file that is being read without locks. */
    void requireUnchanged() {
        if (unlockedAt != null && unlockedAt != file.toFile().lastModified()) {
            throw new VnstreamException("a sink began to write " + file + " while it was being read: try again");
        }
    }

    private void migrate() {
        while (version() < VERSION) {
            transaction(() -> {
                int next = version() + 1;
                if (next <= VERSION) { // unless another process got there first
                    script(migration(next) + "\nPRAGMA user_version = " + next);
                }
                return next;
            });
        }
    }

    private int version() {
        return query("PRAGMA user_version", row -> row.getInt(1)).get(0);
    }

    private static String migration(int version) {
        try (InputStream sql = Objects.requireNonNull(Database.class.getResourceAsStream(version + ".sql"))) {
            return new String(sql.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    synchronized void script(String sql) {
        try (Statement statement = connection.createStatement()) {
            statement.executeUpdate(sql);
        } catch (SQLException e) {
            throw failure(e);
        }
    }

    /** Does all of the work or none. */
    synchronized <T> T transaction(Supplier<T> work) {
        script("BEGIN IMMEDIATE");
        try {
            T result = work.get();
            script("COMMIT");
            return result;
        } catch (RuntimeException e) {
            try {
                script("ROLLBACK");
            } catch (VnstreamException rolledBackAlready) {
                e.addSuppressed(rolledBackAlready);
            }
            throw e;
        }
    }

    /** Returns the number of rows changed. */
    synchronized int update(String sql, @Nullable Object... parameters) {
        try {
            return prepare(sql, parameters).executeUpdate();
        } catch (SQLException e) {
            statements.remove(sql); // the driver closes a statement that failed
            throw failure(e);
        }
    }

    synchronized <T> List<T> query(String sql, Row<T> reader, @Nullable Object... parameters) {
        try (ResultSet rows = prepare(sql, parameters).executeQuery()) {
            List<T> values = new ArrayList<>();
            while (rows.next()) {
                values.add(reader.read(rows));
            }
            return values;
        } catch (SQLException e) {
            statements.remove(sql);
            throw failure(e);
        }
    }

    private PreparedStatement prepare(String sql, @Nullable Object[] parameters) throws SQLException {
        PreparedStatement statement = statements.get(sql);
        if (statement == null) {
            statement = connection.prepareStatement(sql);
            statements.put(sql, statement);
        }
        for (int i = 0; i < parameters.length; i++) {
            statement.setObject(i + 1, parameters[i]);
        }
        return statement;
    }

    /** Reads every page, and fails if one is damaged. It takes long, and locks nobody out. */
    void check() {
        String finding = query("PRAGMA quick_check(1)", row -> row.getString(1)).get(0);
        if (!finding.equals("ok")) {
            throw damaged(finding.lines().reduce((first, last) -> last).orElse(finding));
        }
    }

    /** The damage that this connection has met, with its remedy. */
    Optional<String> damage() {
        return Optional.ofNullable(damage);
    }

    DamagedHistory damaged(String finding) {
        DamagedHistory failure = new DamagedHistory(file, finding);
        damage = failure.getMessage();
        return failure;
    }

    /** Makes the statement that another thread is running fail. */
    void interrupt() {
        try {
            connection.unwrap(SQLiteConnection.class).getDatabase().interrupt();
        } catch (SQLException e) {
            throw failure(e);
        }
    }

    private VnstreamException failure(SQLException e) {
        int code = e.getErrorCode() & 0xff;
        if (code == SQLiteErrorCode.SQLITE_CORRUPT.code || code == SQLiteErrorCode.SQLITE_NOTADB.code) {
            return damaged(SQLiteErrorCode.getErrorCode(code).message);
        }
        return new VnstreamException("cannot use the history " + file + ": " + e.getMessage(), e);
    }

    @Override
    public synchronized void close() {
        try {
            connection.close();
        } catch (SQLException e) {
            throw failure(e);
        }
    }
}
