package org.vnstream.producer.follow;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.Event;
import org.vnstream.avro.RunSettings;
import org.vnstream.formats.EventSource;
import org.vnstream.formats.files.EventFiles;
import org.vnstream.producer.publish.Pace;
import org.vnstream.producer.publish.StopSignal;
import org.vnstream.schemas.EventKey;
import org.vnstream.schemas.VnstreamException;

/**
 * One reading of one file. It passes over the events that have been sent before, checks that they are still the same, and
 * sends the rest. That serves for a restart, for a file that has grown, and for one that has moved.
 */
final class FileSender {
    private static final Duration LONGEST_SLEEP = Duration.ofMillis(200);
    private static final int LONGEST_OPENING = 1000;

    /** The parts of the follower that a reading uses. */
    record Context(
            FollowOptions options,
            SentFiles files,
            OpenRuns runs,
            BrokenFiles broken,
            Outbox outbox,
            Runnable commit,
            Consumer<String> note,
            StopSignal stop) {}

    private final Context context;
    private final FollowOptions options;
    private final Arrival file;
    private final Stamp stamp;
    private final Pace pace;
    private SentFiles.Sent sent;
    private SentFiles.@Nullable Fault fault;
    private @Nullable OpenRun run;
    private long read;
    private long opening;
    private long checksum;
    private boolean altered;

    FileSender(Context context, Arrival file) {
        this.context = context;
        this.options = context.options;
        this.file = file;
        this.stamp = file.stamp;
        this.pace = new Pace(options.speed());
        SentFiles.Entry entry = context.files.get(file.path).orElse(SentFiles.Entry.NEW);
        this.sent = entry.sent();
        this.fault = entry.fault();
    }

    /** Returns false if the file looks unfinished and has another try, or if a stop has come. */
    boolean send() {
        boolean lastTry = file.lastTry;
        boolean mayBeCut = !lastTry && LastLine.mayBeCut(file.path, stamp);
        String failure = null;
        try {
            copy(mayBeCut);
        } catch (Outage e) {
            throw e;
        } catch (VnstreamException e) {
            failure = String.valueOf(e.getMessage());
        } catch (RuntimeException | OutOfMemoryError e) {
            // One file must not stop the run, whatever it sets off.
            failure = "reading it failed: " + e;
        }
        if (context.stop.isStopped()
                || mayBeCut
                || (failure != null && !(lastTry && Stamp.of(file.path).equals(stamp)))) {
            return false;
        }
        finish(failure);
        return true;
    }

    private void copy(boolean butTheLast) {
        String wanted = EventKey.requireRunName(context.runs
                .wantedBy(file.run)
                .orElseThrow(() -> new VnstreamException("--run-from finds no run in its path")));
        try (EventFiles opened = options.reading().open(file.path)) {
            RunSettings settings =
                    context.runs.settingsFor(wanted, () -> options.reading().settings(opened));
            try {
                EventSource events = options.reading().events(file.path, opened, settings);
                Deque<Event> ahead = new ArrayDeque<>();
                opening = readOpening(events, ahead);
                recognise();
                while (!ahead.isEmpty() && !context.stop.isStopped()) {
                    // An event is sent before the next is read, so that a fault in the next does not hold it back. If
                    // the file may be cut short, an event waits until another has followed it, because the last may be
                    // incomplete.
                    if (!butTheLast) {
                        take(ahead.remove(), wanted, settings);
                    }
                    Optional.ofNullable(events.next()).ifPresent(ahead::add);
                    if (butTheLast) {
                        Event due = ahead.remove();
                        if (!ahead.isEmpty()) {
                            take(due, wanted, settings);
                        }
                    }
                }
            } finally {
                opened.notes().forEach(context.note);
            }
        }
    }

    /** Reads up to the first event with particles, and returns the checksum. Many files begin with the same empty event. */
    private static long readOpening(EventSource events, Deque<Event> read) {
        long sum = 0;
        while (read.size() < LONGEST_OPENING
                && (read.isEmpty() || read.getLast().getPhi().isEmpty())) {
            Event event = events.next();
            if (event == null) {
                break;
            }
            read.add(event);
            sum = SentFiles.checksum(sum, event);
        }
        return sum;
    }

    private boolean opensLikeThis(Path other) {
        try (EventFiles opened = options.reading().open(other)) {
            return readOpening(opened, new ArrayDeque<>()) == opening;
        } catch (VnstreamException goneOrUnfinished) {
            return false;
        }
    }

    /**
     * Compares the file's opening with those in the position. That tells whether it has replaced an earlier file at its
     * path, or has been sent in part under another path.
     */
    private void recognise() {
        if (opening == 0) {
            return;
        }
        SentFiles.Entry before = context.files.get(file.path).orElse(SentFiles.Entry.NEW);
        boolean comparable =
                sent.events() > 0 && sent.reading() == options.reading().id();
        // A lone event that differs in a file that has grown was more likely cut short than replaced.
        boolean wasCut = sent.events() == 1
                && before.stamp().inode() == stamp.inode()
                && before.stamp().size() < stamp.size();
        if (comparable && sent.opening() != opening && !wasCut) {
            options.say().accept(file.path + " has been replaced, and is sent as a new file.");
            SentFiles.Fault lost = before.done() || fault != null
                    ? fault
                    : context.broken.count(
                            file.path, "it was replaced before all of it had been sent", sent.events(), null);
            context.files.displace(new SentFiles.Entry(before.stamp(), sent, true, lost));
            sent = SentFiles.Sent.NONE;
            fault = null;
            save(false);
        }
        if (sent.events() == 0) {
            context.files.takeOver(file.path, opening, this::opensLikeThis).ifPresent(moved -> {
                context.broken.takeBack(fault);
                sent = moved.sent();
                fault = moved.fault();
                save(false);
            });
        }
        context.files.index(file.path, opening);
    }

    private void take(Event event, String wanted, RunSettings settings) {
        long sum = SentFiles.checksum(checksum, event);
        boolean isNew = read >= sent.events();
        if (isNew) {
            run = context.runs.findForEvents(wanted, settings);
            if (run.adopt(event) && !awaitTurn(event)) {
                return;
            }
            run.send(event);
        }
        read++;
        checksum = sum;
        altered |= !isNew && read == sent.events() && checksum != sent.checksum();
        if (isNew) {
            save(false);
        }
        if (context.outbox.isDue()) {
            context.commit.run();
        }
    }

    /** Waits until the pace lets the event go. Returns false if a stop comes first. */
    private boolean awaitTurn(Event event) {
        for (Duration wait = pace.untilDue(event.getTime()); !wait.isZero(); wait = pace.untilDue(event.getTime())) {
            if (context.stop.await(wait.compareTo(LONGEST_SLEEP) < 0 ? wait : LONGEST_SLEEP)) {
                return false;
            }
            if (context.outbox.isDue()) {
                context.commit.run();
            }
        }
        return true;
    }

    private void finish(@Nullable String failure) {
        altered |= sent.altered() || (failure == null && read < sent.events());
        if (failure != null || altered) {
            String cause = Objects.requireNonNullElse(
                    failure,
                    "it changed after it had been read, so some of its events were sent incomplete or in an older version");
            fault = context.broken.count(file.path, cause, sent.events(), fault);
        } else {
            context.broken.takeBack(fault);
            fault = null;
            String told = file.path
                    + (run != null
                            ? ": " + read + " events sent to the run " + run.name + "."
                            : read == 0 ? " has no events." : " has no events but those sent before.");
            context.outbox.afterCommit(() -> options.say().accept(told));
        }
        save(failure == null);
    }

    private void save(boolean done) {
        sent = read >= sent.events()
                ? new SentFiles.Sent(read, options.reading().id(), opening, checksum, altered || sent.altered())
                : new SentFiles.Sent(
                        sent.events(), sent.reading(), sent.opening(), sent.checksum(), altered || sent.altered());
        context.files.put(file.path, new SentFiles.Entry(stamp, sent, done, fault));
    }
}
