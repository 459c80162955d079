package org.vnstream.producer.follow;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.kafka.common.utils.Utils;
import org.vnstream.producer.publish.StopSignal;
import org.vnstream.schemas.Cluster;
import org.vnstream.schemas.TopicSetup;

/** Follows the folder from the position, until a stop or an {@link Outage}. Nothing that it holds in memory outlives either. */
final class FolderSender implements AutoCloseable {
    private static final Duration LOOK_EVERY = Duration.ofMillis(250);
    private static final int MOST_NOTES = 1000;

    private final Deque<AutoCloseable> parts = new ArrayDeque<>();
    private final FollowOptions options;
    private final StopSignal stop;
    private final Outbox outbox;
    private final OpenRuns runs;
    private final SentFiles files;
    private final BrokenFiles broken;
    private final Departures departures = new Departures();
    private final Arrivals arrivals;
    private final FolderScan scan;
    private final Set<String> remarks = new HashSet<>();
    private long lookedAtNanos = System.nanoTime();

    /** Connects, and brings the position in {@code dataDir} in line with Kafka. */
    FolderSender(Cluster cluster, TopicSetup topics, FollowOptions options, Path dataDir, StopSignal stop) {
        this.options = options;
        this.stop = stop;
        try {
            Position position = keep(new Position(dataDir));
            outbox = keep(new Outbox(cluster, position));
            outbox.recover();
            runs = new OpenRuns(cluster, topics, options, position, outbox, keep(new RunNames(cluster)));
            files = new SentFiles(position);
            broken = new BrokenFiles(options, runs, outbox);
            arrivals = new Arrivals(options.folder(), departures, options.warn());
            scan = new FolderScan(options.folder(), this::offer);
            files.unfinished().stream()
                    .filter(path -> path.startsWith(options.folder().root()) && !Files.exists(path))
                    .forEach(path -> departures.add(
                            new Arrival(path, Optional.empty(), Stamp.MISSING, lookedAtNanos), lookedAtNanos));
            scan.look(lookedAtNanos);
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    /** Sends one file, or waits a moment if none is whole. */
    void step() {
        departures.nextLost(lookedAtNanos).ifPresent(this::countLost);
        Optional<Arrival> next = arrivals.next(lookedAtNanos);
        next.ifPresent(this::send);
        if (next.isEmpty() || outbox.isDue() || stop.isStopped()) {
            commit();
        }
        if (next.isEmpty()) {
            stop.await(LOOK_EVERY);
        }
        if (System.nanoTime() - lookedAtNanos >= LOOK_EVERY.toNanos()) {
            look();
        }
    }

    /** Why files may be going unseen, if they may. */
    Optional<String> problem() {
        return scan.problem();
    }

    /** Whether it has shown that files get through, or has none to send. */
    boolean isAtWork() {
        return outbox.hasMadeCheckpoint() || arrivals.isEmpty();
    }

    List<String> openRuns() {
        return runs.names();
    }

    void commit() {
        runs.commit(wanted -> {
            look();
            return arrivals.hasFilesOf(wanted);
        });
    }

    @Override
    public void close() {
        parts.forEach(part -> Utils.closeQuietly(part, "a part of the follower"));
    }

    private void look() {
        lookedAtNanos = System.nanoTime();
        scan.look(lookedAtNanos);
    }

    private void offer(Path path, Stamp stamp) {
        departures.noteSighting(path, stamp);
        Optional<SentFiles.Entry> known = files.followRename(path, stamp);
        if (known.filter(entry -> entry.done() && entry.stamp().equals(stamp)).isEmpty()) {
            arrivals.add(path, stamp, known.map(SentFiles.Entry::stamp).orElse(null), lookedAtNanos);
        }
    }

    private void send(Arrival file) {
        Stamp stamp = file.stamp;
        files.index(file.path, stamp);
        file.wasRead = true;
        boolean finished = true;
        if (Folder.isEndMarker(file.path)) {
            end(file);
        } else {
            finished = new FileSender(
                            new FileSender.Context(
                                    options,
                                    files,
                                    runs,
                                    broken,
                                    outbox,
                                    this::commit,
                                    note -> tell(file.path, note),
                                    stop),
                            file)
                    .send();
        }
        if (file.stamp.equals(stamp) && finished) {
            arrivals.remove(file);
        } else if (file.stamp.equals(stamp)) {
            file.lastTry = true;
        }
    }

    private void end(Arrival marker) {
        if (options.folder().namesRuns() && marker.run.isEmpty()) {
            options.warn().accept(marker.path + " ends no run, since --run-from finds none in its path");
        } else {
            runs.find(marker.run).ifPresent(runs::end);
        }
        files.put(marker.path, new SentFiles.Entry(marker.stamp, SentFiles.Sent.NONE, true, null));
    }

    /**
     * Counts a file that has gone unsent as broken. If another file has taken its path, the entry of that path is the
     * new file's, and is left alone.
     */
    private void countLost(Departures.Departure file) {
        SentFiles.Entry entry =
                file.replaced() ? SentFiles.Entry.NEW : files.get(file.path()).orElse(SentFiles.Entry.NEW);
        SentFiles.Fault fault = entry.fault();
        if (fault == null && !entry.equals(SentFiles.Entry.MOVED)) {
            String cause = "it was " + (file.replaced() ? "replaced" : "removed") + " before "
                    + (entry.sent().events() > 0 ? "all of it" : "it") + " had been sent";
            fault = broken.count(file.path(), cause, entry.sent().events(), null);
        }
        if (!file.replaced() && !Files.exists(file.path())) {
            files.put(file.path(), new SentFiles.Entry(entry.stamp(), entry.sent(), true, fault));
        }
    }

    /**
     * Warns of a reader's note. A remark is made only once, since most hold for every file. A note that ends in a count
     * is given for each file.
     */
    private void tell(Path file, String note) {
        if (note.matches("(?s).*: \\d+")) {
            options.warn().accept(file + ": " + note);
        } else if (remarks.add(note)) {
            options.warn().accept(note);
        }
        if (remarks.size() > MOST_NOTES) {
            remarks.clear();
        }
    }

    private <T extends AutoCloseable> T keep(T part) {
        parts.push(part);
        return part;
    }
}
