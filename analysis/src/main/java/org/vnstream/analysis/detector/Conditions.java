package org.vnstream.analysis.detector;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.vnstream.avro.AcceptanceSpec;
import org.vnstream.avro.Area;
import org.vnstream.avro.Change;
import org.vnstream.avro.RunSettings;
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

    /** A copy of the settings with one more change. */
    public static RunSettings with(RunSettings settings, Change change) {
        RunSettings changed = Defaults.copyOf(settings);
        changed.setChanges(Stream.concat(changes(settings).stream(), Stream.of(change))
                .sorted(Comparator.comparing(Change::getTime).thenComparing(Change::getId))
                .toList());
        return changed;
    }

    public static boolean movesDetector(Change change) {
        return change.getAcceptance() != null || !change.getMasks().isEmpty() || change.getUnmask();
    }

    /** The acceptance from each collision time on at which it changes. Empty is a perfect detector. */
    public static NavigableMap<Instant, Optional<AcceptanceSpec>> acceptances(RunSettings settings) {
        List<Change> changes = changes(settings);
        if (changes.size() > MOST_CHANGES) {
            throw new VnstreamException(
                    "a run can have " + MOST_CHANGES + " changes of its conditions: start a new one");
        }
        if (changes.stream().map(Change::getId).distinct().count() < changes.size()) {
            throw new VnstreamException("the run already has a change with this id");
        }
        NavigableMap<Instant, Optional<AcceptanceSpec>> byTime = new TreeMap<>();
        AcceptanceSpec table = settings.getAcceptance();
        List<Area> masks = new ArrayList<>();
        Instant before = Instant.MIN;
        for (Change change : changes) {
            if (change.getTime().isBefore(before)) {
                throw new VnstreamException("the changes of a run's conditions must be in order of time");
            }
            before = change.getTime();
            table = change.getAcceptance() == null ? table : change.getAcceptance();
            masks.removeIf(mask -> change.getUnmask());
            masks.addAll(change.getMasks());
            if (movesDetector(change)) {
                byTime.put(
                        change.getTime(), Optional.ofNullable(masks.isEmpty() ? table : Masks.applied(table, masks)));
            }
        }
        return byTime;
    }
}
