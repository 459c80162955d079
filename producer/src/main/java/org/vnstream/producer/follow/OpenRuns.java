package org.vnstream.producer.follow;

import java.time.Duration;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.vnstream.avro.RunSettings;
import org.vnstream.avro.RunStart;
import org.vnstream.producer.publish.KafkaRecords;
import org.vnstream.producer.publish.ProgressMarks;
import org.vnstream.producer.publish.RunDirectory;
import org.vnstream.schemas.Cluster;
import org.vnstream.schemas.Limits;
import org.vnstream.schemas.RecordCodec;
import org.vnstream.schemas.TopicSetup;

/**
 * Starts, names and ends the runs of a folder. The current run stays open until its end marker comes. An earlier one ends once
 * it has rested, since the last files of a run often come after the first of the next. A file that comes later still, or
 * whose run's name is taken, goes to a run with a number after that name, such as "r7.2".
 */
final class OpenRuns {
    private static final String RUNS = "runs";

    /** Starts the name under which the last number that a wanted name has had is kept. */
    private static final String PARTS = "parts/";

    private static final String SETTINGS = "settings/";
    private static final long REFRESH_NANOS = Duration.ofMillis(250).toNanos();

    /**
     * What the position keeps of the runs.
     *
     * @param eventsId of the topic that they were sent to
     * @param current the wanted name that came last
     */
    record State(String eventsId, String current, List<OpenRun.State> open) {}

    private final Cluster cluster;
    private final TopicSetup topics;
    private final FollowOptions options;
    private final Position position;
    private final Outbox outbox;
    private final RunNames names;
    private final Map<String, OpenRun> byWanted = new LinkedHashMap<>();

    /** The runs of an earlier process whose settings have not been compared with today's yet. */
    private final Set<String> resumed = new HashSet<>();

    private State saved;
    private String current;
    private long refreshedAtNanos;

    OpenRuns(
            Cluster cluster,
            TopicSetup topics,
            FollowOptions options,
            Position position,
            Outbox outbox,
            RunNames names) {
        this.cluster = cluster;
        this.topics = topics;
        this.options = options;
        this.position = position;
        this.outbox = outbox;
        this.names = names;
        saved = position.get(RUNS, State.class).orElse(new State(topics.eventsId(), "", List.of()));
        current = Objects.requireNonNullElse(options.run(), saved.current);
        if (saved.eventsId.equals(topics.eventsId())) {
            saved.open.forEach(this::resume);
        } else {
            options.warn()
                    .accept("the folder was last sent to another cluster, or to topics that have since been deleted."
                            + " Its files are not sent again unless you give another --data-dir");
        }
        refresh();
        if (options.run() != null && lastPart(current) == 0 && names.isTaken(current)) {
            throw RunDirectory.taken(cluster, current);
        }
        byWanted.values()
                .forEach(run -> options.say()
                        .accept("The run " + run.name + " goes on after "
                                + run.state().sent() + " events."));
    }

    /** The name that a file asks for, given the one in its path. Empty if its path ought to have one, and has none. */
    Optional<String> wantedBy(Optional<String> inPath) {
        if (options.folder().namesRuns()) {
            return inPath;
        }
        if (options.run() == null && !byWanted.containsKey(current)) {
            current = options.newName().get();
        }
        return Optional.of(current);
    }

    /** The run for a wanted name, or for none the current run, if it is open. */
    Optional<OpenRun> find(Optional<String> wanted) {
        if (System.nanoTime() - refreshedAtNanos >= REFRESH_NANOS) {
            refresh();
        }
        return Optional.ofNullable(byWanted.get(wanted.orElse(current)));
    }

    /** The open run that has this name in Kafka. */
    Optional<OpenRun> named(String name) {
        return byWanted.values().stream().filter(run -> run.name.equals(name)).findFirst();
    }

    /** The run for a wanted name. If none is open, it starts one with these settings. */
    OpenRun findOrStart(String wanted, Supplier<RunSettings> settings) {
        return find(Optional.of(wanted)).orElseGet(() -> start(wanted, settings.get()));
    }

    /**
     * The settings that a file's events are to get.
     *
     * @param own those that a run would get which began with that file
     */
    RunSettings settingsFor(String wanted, Supplier<RunSettings> own) {
        OpenRun run = find(Optional.of(wanted)).filter(OpenRun::hasEvents).orElse(null);
        if (run == null) {
            return own.get();
        }
        if (resumed.remove(run.name) && !run.has(own.get())) {
            options.warn()
                    .accept(
                            "the run " + run.name
                                    + " keeps the settings that it began with, which differ from today's. Give another --run for those");
        }
        return run.settings();
    }

    /**
     * The run to send events with those settings to. A run that a broken file began may have other settings and no
     * events. It is then ended, and the next one is started.
     */
    OpenRun findForEvents(String wanted, RunSettings settings) {
        find(Optional.of(wanted))
                .filter(run -> !run.hasEvents() && !run.has(settings))
                .ifPresent(this::end);
        return findOrStart(wanted, () -> settings);
    }

    void end(OpenRun run) {
        String told = run.end();
        outbox.afterCommit(() -> options.say().accept(told));
        forget(run);
    }

    /**
     * Ends the earlier runs that have rested, keeps the others alive, and commits.
     *
     * @param awaited says whether files wait that ask for a name
     */
    void commit(Predicate<String> awaited) {
        long nowNanos = System.nanoTime();
        if (byWanted.values().stream().anyMatch(run -> run.needsMark(nowNanos))) {
            refresh();
        }
        for (OpenRun run : List.copyOf(byWanted.values())) {
            if (!run.wanted.equals(current) && run.hasRested(nowNanos) && !awaited.test(run.wanted)) {
                end(run);
            } else if (run.needsMark(nowNanos)) {
                run.mark();
            }
        }
        State state = new State(
                topics.eventsId(),
                current,
                byWanted.values().stream().map(OpenRun::state).toList());
        if (!state.equals(saved)) {
            position.put(RUNS, state);
            saved = state;
        }
        outbox.commit();
    }

    /** The names of the open runs. */
    List<String> names() {
        return byWanted.values().stream().map(run -> run.name).toList();
    }

    private OpenRun start(String wanted, RunSettings settings) {
        refresh();
        int part = lastPart(wanted) + 1;
        while (names.isTaken(nameOf(wanted, part))) {
            part++;
        }
        String name = nameOf(wanted, part);
        OpenRun run = open(new OpenRun.State(wanted, name, 0, ProgressMarks.NONE, 0, List.of()), settings);
        run.start();
        current = lastPart(wanted) == 0 ? wanted : current;
        position.put(PARTS + wanted, part);
        position.put(SETTINGS + name, RecordCodec.encode(new RunStart(name, settings, true)));
        outbox.afterCommit(
                part == 1
                        ? () -> options.say().accept("The run " + name + " has begun.")
                        : () -> options.warn()
                                .accept("the run " + wanted
                                        + " has ended or is another producer's, so its files go to the run " + name));
        return run;
    }

    private void resume(OpenRun.State state) {
        resumed.add(state.name());
        open(
                state,
                RecordCodec.decode(
                                position.get(SETTINGS + state.name(), byte[].class)
                                        .orElseThrow(),
                                RunStart.class)
                        .getSettings());
    }

    private OpenRun open(OpenRun.State state, RunSettings settings) {
        OpenRun run = new OpenRun(
                state, new KafkaRecords(cluster, topics.partitions(), state.name(), settings), options, outbox);
        byWanted.put(state.wanted(), run);
        return run;
    }

    /** Lets go of the runs that somebody has closed, whose further events the processor would refuse. */
    private void refresh() {
        names.refresh();
        refreshedAtNanos = System.nanoTime();
        for (OpenRun run : List.copyOf(byWanted.values())) {
            if (names.hasEnded(run.name)) {
                options.say().accept("The run " + run.name + " has been closed.");
                forget(run);
            }
        }
    }

    private void forget(OpenRun run) {
        byWanted.remove(run.wanted);
        position.put(SETTINGS + run.name, null);
    }

    private int lastPart(String wanted) {
        return position.get(PARTS + wanted, Integer.class).orElse(0);
    }

    private static String nameOf(String wanted, int part) {
        String suffix = part == 1 ? "" : "." + part;
        return wanted.substring(0, Math.min(wanted.length(), Limits.MAX_RUN_NAME - suffix.length())) + suffix;
    }
}
