package org.vnstream.sink.history;

import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.RunState;
import org.vnstream.avro.Summary;
import org.vnstream.monitor.quality.RunQuality;

/** The runs that have had results lately, and which of them matter: a flood of junk names must not hide a real run. */
public final class RecentRuns {
    /** A run with fewer events than this may be junk. The dashboard has the same number. */
    private static final long BUSY_EVENTS = 100;

    /** How long a run that has stopped still counts as busy. */
    private static final Duration MEMORY = Duration.ofHours(1);

    private static final int MOST_RUNS = 10_000;

    /** Of busy runs that are running, one with ten times the events comes first. */
    private static final Comparator<Entry> BUSIEST_FIRST = Comparator.comparing(Entry::busy)
            .thenComparing(entry -> entry.busy() && entry.running())
            .thenComparingInt(entry -> entry.busy() && entry.running() ? (int) Math.log10((double) entry.events()) : 0)
            .thenComparing(Entry::published)
            .thenComparingLong(Entry::change)
            .reversed();

    /**
     * What has happened since a position.
     *
     * @param continuous whether that was a position of this sink; otherwise all recent runs count as changed
     * @param runs those with new results, the busiest first
     * @param alerts whether an alert has fired or been resolved
     * @param actions whether the logbook has a new entry
     */
    public record Changes(String position, boolean continuous, List<String> runs, boolean alerts, boolean actions) {}

    private record Entry(String run, long events, boolean running, Instant published, long change, boolean busy) {
        Entry at(Instant now) {
            boolean lately = published.isAfter(now.minus(MEMORY));
            return new Entry(run, events, running, published, change, events >= BUSY_EVENTS && lately);
        }
    }

    private final String instance = UUID.randomUUID() + ".";
    private final Map<String, Entry> entries = new HashMap<>();
    private long change;
    private long alertChange;
    private long actionChange;

    public RecentRuns(History history) {
        try {
            history.activeRuns(Instant.now().minus(MEMORY), MOST_RUNS).forEachRemaining(this::note);
        } catch (DamagedHistory reportedByHealth) {
            entries.clear();
        }
    }

    /** Whether a run has too few events to be sure that it is one. */
    public static boolean isSmall(Summary all) {
        return RunQuality.eventsOf(all) < BUSY_EVENTS;
    }

    public synchronized void accept(NewRecords added) {
        added.summaries().stream().filter(HistoryWriter::isOverall).forEach(this::note);
        if (!added.alerts().isEmpty()) {
            alertChange = ++change;
        }
        if (entries.size() > MOST_RUNS) {
            ranked(entry -> true).stream().skip(MOST_RUNS / 2).forEach(entries::remove);
        }
    }

    public synchronized void accept(LogEntry entry) {
        actionChange = ++change;
        if (entry.action().equals(Logbook.DELETE)) {
            entries.remove(entry.run());
        }
    }

    /** The names of the busy runs, the busiest first. */
    public synchronized List<String> busy() {
        return ranked(Entry::busy);
    }

    public synchronized Changes since(@Nullable String position) {
        boolean continuous = position != null && position.matches("\\Q" + instance + "\\E\\d{1,18}");
        long after = position != null && continuous ? Long.parseLong(position.substring(instance.length())) : -1;
        return new Changes(
                instance + change,
                continuous,
                ranked(entry -> entry.change > after),
                alertChange > after,
                actionChange > after);
    }

    private void note(Summary all) {
        Instant published =
                all.getActivity() == null ? Instant.EPOCH : all.getActivity().getPublished();
        boolean running = all.getState() == RunState.RUNNING;
        entries.put(
                all.getRun(), new Entry(all.getRun(), RunQuality.eventsOf(all), running, published, ++change, false));
    }

    private List<String> ranked(Predicate<Entry> wanted) {
        Instant now = Instant.now();
        return entries.values().stream()
                .map(entry -> entry.at(now))
                .filter(wanted)
                .sorted(BUSIEST_FIRST)
                .map(Entry::run)
                .toList();
    }
}
