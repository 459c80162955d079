package org.vnstream.analysis.detector;

import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.AcceptanceSpec;
import org.vnstream.avro.Area;
import org.vnstream.avro.Change;
import org.vnstream.avro.Gain;
import org.vnstream.avro.RunConditions;
import org.vnstream.avro.RunSettings;
import org.vnstream.avro.Tolerance;
import org.vnstream.schemas.Defaults;
import org.vnstream.schemas.VnstreamException;

/** The changes of a run's conditions, and the detector that each leaves. */
public final class Conditions {
    private static final int MOST_CHANGES = 100;

    private Conditions() {}

    /** In order of time. */
    public static List<Change> changes(RunSettings settings) {
        return Objects.requireNonNullElse(settings.getChanges(), List.of());
    }

    /** A copy of the settings with one more change. Changes of one time go in the order of their ids, and those that undo go last. */
    public static RunSettings with(RunSettings settings, Change change) {
        RunSettings changed = Defaults.copyOf(settings);
        changed.setChanges(Stream.concat(changes(settings).stream(), Stream.of(change))
                .sorted(Comparator.comparing(Change::getTime)
                        .thenComparing(one -> one.getUndoes() != null)
                        .thenComparing(Change::getId))
                .toList());
        return changed;
    }

    public static boolean has(RunSettings settings, String id) {
        return changes(settings).stream().anyMatch(change -> change.getId().equals(id));
    }

    public static boolean movesDetector(Change change) {
        return change.getAcceptance() != null
                || change.getGains() != null
                || !change.getMasks().isEmpty()
                || change.getUnmask();
    }

    /** The changes that hold at a collision time, in order: those made until then, less those that were undone. */
    public static List<Change> inForce(RunSettings settings, Instant time) {
        Deque<Change> holding = new ArrayDeque<>();
        Set<String> undone = new HashSet<>();
        List<Change> changes = changes(settings);
        // From the newest back, since a change that undoes another can be undone too.
        for (int i = changes.size() - 1; i >= 0; i--) {
            Change change = changes.get(i);
            if (!change.getTime().isAfter(time) && !undone.contains(change.getId())) {
                holding.addFirst(change);
                Optional.ofNullable(change.getUndoes()).ifPresent(undone::add);
            }
        }
        return List.copyOf(holding);
    }

    /** What the settings and the changes have come to at a collision time. */
    public static RunConditions at(RunSettings settings, Instant time) {
        AcceptanceSpec table = settings.getAcceptance();
        Map<Area, Double> gains = new LinkedHashMap<>();
        List<Area> masks = new ArrayList<>();
        Map<String, Tolerance> tolerances = new TreeMap<>();
        Objects.requireNonNullElse(settings.getTolerances(), List.<Tolerance>of())
                .forEach(one -> tolerances.put(one.getCheck(), one));
        for (Change change : inForce(settings, time)) {
            if (change.getAcceptance() != null) {
                table = change.getAcceptance();
                gains.clear();
            }
            Objects.requireNonNullElse(change.getGains(), List.<Gain>of())
                    .forEach(gain -> gains.merge(gain.getArea(), gain.getFactor(), (a, b) -> a * b));
            if (change.getUnmask()) {
                masks.clear();
            }
            masks.addAll(change.getMasks());
            change.getTolerances().forEach(one -> tolerances.put(one.getCheck(), one));
        }
        return new RunConditions(
                gains.isEmpty() ? table : Masks.scaled(table, gains), false, masks, List.copyOf(tolerances.values()));
    }

    /** The id of the last of some changes that asks a check for a new baseline. Empty if none does. */
    public static String baselineOf(String check, List<Change> changes) {
        return changes.stream()
                .filter(change -> change.getNewBaseline()
                        && (change.getBaselineChecks() == null
                                || change.getBaselineChecks().contains(check)))
                .map(Change::getId)
                .reduce("", (earlier, later) -> later);
    }

    /** The end of the pause that holds a collision time, if one does. */
    public static Optional<Instant> pausedUntil(RunSettings settings, Instant time) {
        return inForce(settings, time).stream()
                .map(Change::getPausedUntil)
                .filter(until -> until != null && until.isAfter(time))
                .max(Comparator.naturalOrder());
    }

    /** The acceptance with its masks, from each collision time on at which it changes. Empty is a perfect detector. */
    public static NavigableMap<Instant, Optional<AcceptanceSpec>> acceptances(RunSettings settings) {
        requireValid(changes(settings));
        NavigableMap<Instant, Optional<AcceptanceSpec>> byTime = new TreeMap<>();
        RunConditions before = at(settings, Instant.MIN);
        for (Change change : changes(settings)) {
            RunConditions after = at(settings, change.getTime());
            if (!after.getMasks().equals(before.getMasks())
                    || !Objects.equals(after.getAcceptance(), before.getAcceptance())) {
                byTime.put(change.getTime(), Optional.ofNullable(masked(after)));
            }
            before = after;
        }
        return byTime;
    }

    /** The acceptance with its masks. Null is a perfect detector. */
    public static @Nullable AcceptanceSpec masked(RunConditions conditions) {
        return conditions.getMasks().isEmpty()
                ? conditions.getAcceptance()
                : Masks.applied(conditions.getAcceptance(), conditions.getMasks());
    }

    private static void requireValid(List<Change> changes) {
        if (changes.size() > MOST_CHANGES) {
            throw new VnstreamException(
                    "a run can have " + MOST_CHANGES + " changes of its conditions: start a new one");
        }
        Set<String> ids = new HashSet<>();
        Instant before = Instant.MIN;
        for (Change change : changes) {
            if (change.getTime().isBefore(before)) {
                throw new VnstreamException("the changes of a run's conditions must be in order of time");
            }
            before = change.getTime();
            if (change.getUndoes() != null && !ids.contains(change.getUndoes())) {
                throw new VnstreamException("the run has no earlier change " + change.getUndoes() + " to undo");
            }
            if (!ids.add(change.getId())) {
                throw new VnstreamException("the run already has a change with this id");
            }
        }
    }
}
