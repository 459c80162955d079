package org.vnstream.producer.follow;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.Event;
import org.vnstream.avro.RunSettings;
import org.vnstream.avro.RunStart;
import org.vnstream.producer.publish.KafkaRecords;
import org.vnstream.producer.publish.ProgressMarks;
import org.vnstream.schemas.RecordCodec;

/** A run that files are sent to. It adds its records to the outbox, and its {@link State} goes into the position. */
final class OpenRun {
    private static final int FAULTS_KEPT = 5;

    /**
     * All that sending on needs, but for the settings.
     *
     * @param wanted the name that its files ask for. It differs from {@code name} if a run had that one already
     * @param faults of the latest broken files, the newest last
     */
    record State(String wanted, String name, long sent, ProgressMarks marks, long brokenFiles, List<String> faults) {}

    final String wanted;
    final String name;
    private final KafkaRecords records;
    private final FollowOptions options;
    private final Outbox outbox;
    private final List<String> faults;
    private long sent;
    private ProgressMarks marks;
    private long brokenFiles;
    private @Nullable Long markedAtNanos;
    private long usedAtNanos = System.nanoTime();

    OpenRun(State state, KafkaRecords records, FollowOptions options, Outbox outbox) {
        this.wanted = state.wanted;
        this.name = state.name;
        this.sent = state.sent;
        this.marks = state.marks;
        this.brokenFiles = state.brokenFiles;
        this.faults = new ArrayList<>(state.faults);
        this.records = records;
        this.options = options;
        this.outbox = outbox;
    }

    State state() {
        return new State(wanted, name, sent, marks, brokenFiles, List.copyOf(faults));
    }

    RunSettings settings() {
        return records.settings();
    }

    boolean has(RunSettings other) {
        return Arrays.equals(
                RecordCodec.encode(new RunStart(name, other, true)),
                RecordCodec.encode(new RunStart(name, settings(), true)));
    }

    boolean hasEvents() {
        return sent > 0;
    }

    void start() {
        outbox.add(List.of(records.entry()));
        outbox.add(records.start());
        mark();
    }

    /** Gives an event the run's name, and a time if it has none. Returns whether its time may move a clock. */
    boolean adopt(Event event) {
        event.setRun(name);
        if (event.getTime() == null) {
            event.setTime(options.clock().timeOf(sent));
        }
        return records.hasSaneTime(event);
    }

    /** Sends an event that it has adopted, or throws {@link VnstreamException} and changes nothing. */
    void send(Event event) {
        outbox.add(List.of(records.event(event)));
        sent++;
        usedAtNanos = System.nanoTime();
        long markMs = marks.markMs();
        marks = records.marksAfter(marks, event, options.markLag());
        if (marks.markMs() > markMs) {
            mark();
        }
    }

    void addFault(String fault) {
        brokenFiles++;
        faults.add(fault);
        if (faults.size() > FAULTS_KEPT) {
            faults.remove(0);
        }
        mark();
    }

    void takeBackFault(String fault) {
        brokenFiles--;
        faults.remove(fault);
        mark();
    }

    /** The processor takes a producer for dead after the idle time without a mark. */
    boolean needsMark(long nowNanos) {
        return markedAtNanos == null || nowNanos - markedAtNanos >= idleNanos() / 5;
    }

    void mark() {
        markedAtNanos = System.nanoTime();
        outbox.add(records.mark(marks.markMs(), brokenFiles, faults.isEmpty() ? null : faults.get(faults.size() - 1)));
    }

    /** Whether it has had no event for half of the idle time. It must end before the rest has passed, or its silence raises an alert. */
    boolean hasRested(long nowNanos) {
        return nowNanos - usedAtNanos >= idleNanos() / 2;
    }

    /** Sends the end, and returns a sentence on it. */
    String end() {
        String failure = brokenFiles == 0 ? null : brokenFiles + " of the run's files could not be read whole";
        outbox.add(records.end(sent, failure));
        return "The run " + name + " has ended, after " + sent + " events"
                + (failure == null ? "." : ". " + failure + ".");
    }

    private long idleNanos() {
        return Duration.ofMillis(settings().getIdleMs()).toNanos();
    }
}
