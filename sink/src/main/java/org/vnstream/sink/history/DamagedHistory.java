package org.vnstream.sink.history;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.vnstream.schemas.VnstreamException;

/** The history file is not what was written. The message says what to do. */
public final class DamagedHistory extends VnstreamException {
    private static final String SET_ASIDE = "damaged-";

    private final String finding;

    DamagedHistory(Path file, String finding) {
        super("the history " + file + " is damaged (" + finding + "). Stop the sink, move history.db* away or put a"
                + " backup in their place, and start it: it reads again what Kafka still holds");
        this.finding = finding;
    }

    /** Whether what looks like damage may be the whole records of a later release, which must be left where they are. */
    public boolean mayBeNewer() {
        return finding.contains("newer version");
    }

    /** Moves the files of a history that nobody has open to a new folder beside them, and says so in a sentence. */
    public String setAside(Path dataDir) {
        Path file = Database.fileIn(dataDir);
        try {
            Path folder = Files.createTempDirectory(dataDir, SET_ASIDE);
            // The write-ahead log is moved first, since SQLite would apply one that stayed behind to the new file.
            for (String suffix : List.of("-wal", "-shm", "")) {
                Path part = file.resolveSibling(file.getFileName() + suffix);
                if (Files.exists(part)) {
                    Files.move(part, folder.resolve(part.getFileName()));
                }
            }
            return "The history " + file + " is damaged (" + finding + "), and has been moved to " + folder
                    + ". A new one is filled from what Kafka still holds. For older runs, put a backup in its place,"
                    + " or try sqlite3's .recover on the damaged file";
        } catch (IOException e) {
            addSuppressed(e);
            throw this;
        }
    }
}
