package org.vnstream.monitor.checks;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.AlertKind;
import org.vnstream.avro.AlertLevel;
import org.vnstream.avro.Baseline;
import org.vnstream.avro.CheckStatus;
import org.vnstream.avro.RunSettings;
import org.vnstream.avro.Summary;
import org.vnstream.avro.Verdict;
import org.vnstream.avro.Watched;
import org.vnstream.avro.state.ClassChecks;
import org.vnstream.monitor.quality.RunWarnings;
import org.vnstream.monitor.watches.Watches;

/** What a run's summary says of the checks of one class. It needs only the small part of their memory. */
public record ClassVerdicts(ClassChecks state) {
    /** The check that speaks for each kind while none fails. */
    public static final Map<AlertKind, String> LEADS =
            Map.of(AlertKind.FLOW_DRIFT, "flow", AlertKind.ACCEPTANCE, "map", AlertKind.FIT_QUALITY, "invalid");

    static final String NO_WINDOW = "No full window has closed yet.";

    static final Comparator<CheckStatus> GRAVITY = Comparator.<CheckStatus>comparingInt(status ->
                    List.of(Verdict.GOOD, Verdict.NOT_JUDGED, Verdict.ALERT).indexOf(status.getVerdict()))
            .thenComparing(status -> status.getLevel() == AlertLevel.ALARM);

    /** {@code saved} is null before the first window. */
    public static ClassVerdicts of(@Nullable ClassChecks saved, String className, RunSettings settings) {
        Baseline reference = referenceOf(className, settings);
        Baseline shown = withoutSums(reference);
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

    /**
     * Gives a run's summary its checks, its watched quantities and its baseline.
     *
     * @param arrival whether events are coming, for the class "all" alone
     */
    public void addTo(Summary summary, Watches watches, @Nullable CheckStatus arrival) {
        List<CheckStatus> checks = new ArrayList<>(byKind(watches));
        if (arrival != null) {
            checks.add(
                    arrival.getVerdict() == Verdict.ALERT
                            ? arrival
                            : fault(AlertKind.NO_DATA).orElse(arrival));
        }
        summary.setChecks(checks);
        summary.setRecentMap(state.getRecentMap());
        summary.setWatched(watched().isEmpty() ? null : watched());
        summary.setBaseline(state.getBaselineWindowsLeft() == 0 ? withoutSums(state.getBaseline()) : null);
        if (state.getCaveat() != null) {
            RunWarnings.add(summary, List.of(state.getCaveat()));
        }
    }

    List<Watched> watched() {
        return state.getWatched();
    }

    /** One verdict for each kind but NO_DATA: its gravest fault, or else that of its lead. A kind that is off has none. */
    List<CheckStatus> byKind(Watches watches) {
        return LEADS.keySet().stream()
                .sorted()
                .filter(kind -> watches.all().stream()
                        .anyMatch(watch -> watch.spec().kind() == kind && watches.isOn(watch, changes())))
                .map(kind ->
                        fault(kind).or(() -> usual(kind)).orElse(new CheckStatus(kind, Verdict.NOT_JUDGED, NO_WINDOW)))
                .toList();
    }

    static boolean isFault(CheckStatus status) {
        return status.getVerdict() == Verdict.ALERT || status.getLevel() != null;
    }

    /** The gravest fault of a kind. Of equal ones it is the first, since causes come before their consequences. */
    private Optional<CheckStatus> fault(AlertKind kind) {
        return ofKind(kind).filter(ClassVerdicts::isFault).max(GRAVITY);
    }

    /** A summary shows a baseline by its named quantities alone, since the sums are large. */
    private static @Nullable Baseline withoutSums(@Nullable Baseline baseline) {
        return baseline == null
                ? null
                : new Baseline(
                        baseline.getClass$(), baseline.getFitted(), baseline.getRejected(), baseline.getQuantities());
    }

    private Optional<CheckStatus> usual(AlertKind kind) {
        return ofKind(kind)
                .filter(status -> status.getCheck().equals(LEADS.get(kind)))
                .findFirst()
                .or(() -> ofKind(kind).max(GRAVITY));
    }

    private Stream<CheckStatus> ofKind(AlertKind kind) {
        return watched().stream().map(Watched::getStatus).filter(status -> status.getKind() == kind);
    }
}
