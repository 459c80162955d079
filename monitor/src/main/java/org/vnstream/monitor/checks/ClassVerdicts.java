package org.vnstream.monitor.checks;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.AlertKind;
import org.vnstream.avro.Baseline;
import org.vnstream.avro.CheckStatus;
import org.vnstream.avro.RunSettings;
import org.vnstream.avro.Verdict;
import org.vnstream.avro.Watched;
import org.vnstream.avro.state.CheckTrack;
import org.vnstream.avro.state.ClassChecks;
import org.vnstream.monitor.watches.Watches;

/** What a run's summary says of the checks of one class. It needs only the small part of their memory. */
public record ClassVerdicts(ClassChecks state) {
    /** The check that speaks for each kind while none fails. */
    static final Map<AlertKind, String> LEADS =
            Map.of(AlertKind.FLOW_DRIFT, "flow", AlertKind.ACCEPTANCE, "map", AlertKind.FIT_QUALITY, "invalid");

    /** {@code saved} is null before the first window. */
    public static ClassVerdicts of(@Nullable ClassChecks saved, String className, RunSettings settings) {
        Baseline reference = referenceOf(className, settings);
        Baseline shown = reference == null
                ? null
                : new Baseline(className, reference.getFitted(), reference.getRejected(), reference.getQuantities());
        return new ClassVerdicts(
                saved != null
                        ? saved
                        : new ClassChecks(
                                shown,
                                shown == null ? settings.getBaselineWindows() : 0,
                                null,
                                List.of(),
                                0L,
                                0L,
                                Map.of(),
                                List.of(),
                                null,
                                false,
                                null));
    }

    static @Nullable Baseline referenceOf(String className, RunSettings settings) {
        return settings.getReference().stream()
                .filter(given ->
                        given.getClass$().equals(className) && given.getFitted() >= settings.getCheckMinEvents())
                .findFirst()
                .orElse(null);
    }

    /** The ids of the changes of conditions that have taken effect. */
    List<String> changes() {
        return Objects.requireNonNullElse(state.getChanges(), List.of());
    }

    public List<Watched> watched() {
        return Objects.requireNonNullElse(state.getWatched(), List.of());
    }

    /** One verdict for each kind but NO_DATA: its gravest fault, or else that of its lead. A kind that is off has none. */
    public List<CheckStatus> byKind(Watches watches) {
        if (state.getWatched() == null) {
            return state.getTracks().values().stream()
                    .map(CheckTrack::getStatus)
                    .sorted(Comparator.comparing(CheckStatus::getKind))
                    .toList();
        }
        return LEADS.keySet().stream()
                .sorted()
                .filter(kind -> watches.all().stream()
                        .anyMatch(watch -> watch.spec().kind() == kind && watches.isOn(watch, changes())))
                .map(kind -> fault(kind)
                        .or(() -> usual(kind))
                        .orElse(new CheckStatus(kind, Verdict.NOT_JUDGED, RunChecks.NO_WINDOW)))
                .toList();
    }

    /** The gravest fault of a kind. Of equal ones it is the first, since causes come before their consequences. */
    public Optional<CheckStatus> fault(AlertKind kind) {
        return ofKind(kind)
                .filter(status -> status.getVerdict() == Verdict.ALERT || status.getLevel() != null)
                .max(RunChecks.GRAVITY);
    }

    /** The baseline in the terms of format version 1, once it is complete. */
    public @Nullable Baseline baseline() {
        return state.getBaselineWindowsLeft() == 0 ? state.getBaseline() : null;
    }

    private Optional<CheckStatus> usual(AlertKind kind) {
        return ofKind(kind)
                .filter(status -> status.getCheck().equals(LEADS.get(kind)))
                .findFirst()
                .or(() -> ofKind(kind).max(RunChecks.GRAVITY));
    }

    private Stream<CheckStatus> ofKind(AlertKind kind) {
        return watched().stream().map(Watched::getStatus).filter(status -> status.getKind() == kind);
    }
}
