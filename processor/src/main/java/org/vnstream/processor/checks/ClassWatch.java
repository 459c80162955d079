package org.vnstream.processor.checks;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.Alert;
import org.vnstream.avro.AlertKind;
import org.vnstream.avro.Baseline;
import org.vnstream.avro.CheckStatus;
import org.vnstream.avro.RunSettings;
import org.vnstream.avro.Summary;
import org.vnstream.avro.Verdict;
import org.vnstream.avro.state.CheckTrack;
import org.vnstream.avro.state.ClassChecks;

/**
 * The checks on one class of one run. It is given the closed tumbling windows in order, and pools those that are too
 * small to judge alone. All that it remembers is in {@link #state()}.
 */
public final class ClassWatch {
    /** How much of a window the run covers. */
    public enum Extent {
        FULL,
        /** The run began well inside it, so it does not count as one of the baseline's windows. */
        FIRST_PART,
        /** The run ended in it, so being too small does not undo the run's verdict. */
        LAST
    }

    private static final List<BaselineCheck> CHECKS = List.of(new FlowDriftCheck(), new AcceptanceCheck());

    /**
     * The chance of a false alert in one window, over all checks and classes. The aim is 1e-4; the margin is for tails
     * that are heavier than normal.
     */
    private static final double FALSE_ALERTS = 3e-5;

    /** An alert clears far below where it fires, and only after several windows, so that it does not flap. */
    private static final double HEALTHY_CHANCE = 0.01;

    private static final int HEALTHY_WINDOWS_TO_CLEAR = 3;
    private static final int POOLED_WINDOWS = 3;

    private final String run;
    private final String className;
    private final RunSettings settings;
    private final double firingChance;
    private final ClassChecks state;

    /**
     * Takes up the watch.
     *
     * @param classes how many the run has, "all" included: they share the allowance of false alerts
     * @param saved what {@link #state()} gave, or null for a new run
     */
    public ClassWatch(String run, String className, int classes, RunSettings settings, @Nullable ClassChecks saved) {
        this.run = run;
        this.className = className;
        this.settings = settings;
        this.firingChance = FALSE_ALERTS / (classes * (CHECKS.size() + 1));
        this.state = saved != null ? saved : initial(className, settings);
    }

    /** Judges the next closed window, and returns the alerts that fire or clear with it. */
    public List<Alert> judge(Summary window, Extent extent, Instant now) {
        Baseline seen = Observations.of(window);
        Round round = new Round(window.getStart(), extent, now);
        judgeQuality(seen, round);
        Baseline pool = Observations.pool(state.getPool(), seen);
        boolean enough = pool.getFitted() >= settings.getCheckMinEvents();
        if (!enough || (extent == Extent.FIRST_PART && state.getBaselineWindowsLeft() > 0)) {
            state.setPool(pool);
            if (!enough) {
                CHECKS.forEach(check -> round.tooFew(check.kind(), pool.getFitted()));
            }
            return round.alerts;
        }
        state.setPool(null);
        if (state.getBaselineWindowsLeft() > 0) {
            extendBaseline(pool, round);
        } else {
            compare(pool, round);
        }
        return round.alerts;
    }

    /** Resolves what still fires, since nobody can act on it any more. The verdicts stay as they are. */
    public List<Alert> endRun(Instant now) {
        List<Alert> alerts = new ArrayList<>();
        for (CheckTrack track : tracks()) {
            if (track.getAlert() != null) {
                alerts.add(Alerts.resolved(track.getAlert(), "It still held when the run ended.", now));
                track.setAlert(null);
            }
        }
        return alerts;
    }

    public List<CheckStatus> statuses() {
        return tracks().stream().map(CheckTrack::getStatus).toList();
    }

    /** The baseline, once it is complete. */
    public @Nullable Baseline baseline() {
        return state.getBaselineWindowsLeft() == 0 ? state.getBaseline() : null;
    }

    public ClassChecks state() {
        return state;
    }

    private void judgeQuality(Baseline seen, Round round) {
        long fitted = state.getQualityFitted() + seen.getFitted();
        long rejected = state.getQualityRejected() + seen.getRejected();
        boolean enough = fitted + rejected >= settings.getCheckMinEvents();
        if (enough) {
            Finding finding = FitQualityCheck.examine(fitted, rejected, settings.getMaxRejectedFraction());
            round.weigh(AlertKind.FIT_QUALITY, finding, finding.sentence());
        } else {
            round.tooFew(AlertKind.FIT_QUALITY, fitted + rejected);
        }
        state.setQualityFitted(enough ? 0 : fitted);
        state.setQualityRejected(enough ? 0 : rejected);
    }

    private void extendBaseline(Baseline window, Round round) {
        state.setBaseline(Observations.pool(state.getBaseline(), window));
        state.setBaselineWindowsLeft(state.getBaselineWindowsLeft() - 1);
        int wanted = settings.getBaselineWindows();
        String reason = Finding.say(
                "The baseline has %d of its %d windows, and only later ones are judged.",
                wanted - state.getBaselineWindowsLeft(), wanted);
        CHECKS.forEach(check -> round.notJudged(check.kind(), reason));
    }

    private void compare(Baseline window, Round round) {
        List<Baseline> recent = new ArrayList<>(state.getRecent());
        recent.add(window);
        Baseline pooled = recent.stream().reduce(Observations::pool).orElseThrow();
        state.setRecent(List.copyOf(recent.subList(Math.max(0, recent.size() - (POOLED_WINDOWS - 1)), recent.size())));
        List<Baseline> spans = recent.size() == 1 ? List.of(window) : List.of(window, pooled);
        String good = Finding.say("The last %d events agree with the baseline.", pooled.getFitted());
        for (BaselineCheck check : CHECKS) {
            check.examine(spans, state.getBaseline())
                    .ifPresentOrElse(
                            finding -> round.weigh(check.kind(), finding, good),
                            () -> round.notJudged(check.kind(), "The baseline has nothing to compare with."));
        }
    }

    private List<CheckTrack> tracks() {
        return state.getTracks().values().stream()
                .sorted(Comparator.comparing(track -> track.getStatus().getKind()))
                .toList();
    }

    private static ClassChecks initial(String className, RunSettings settings) {
        Baseline reference = settings.getReference().stream()
                .filter(given ->
                        given.getClass$().equals(className) && given.getFitted() >= settings.getCheckMinEvents())
                .findFirst()
                .orElse(null);
        int windowsLeft = reference == null ? settings.getBaselineWindows() : 0;
        ClassChecks state = new ClassChecks(reference, windowsLeft, null, List.of(), 0L, 0L, new HashMap<>());
        List<AlertKind> kinds = new ArrayList<>(List.of(AlertKind.FIT_QUALITY));
        CHECKS.forEach(check -> kinds.add(check.kind()));
        for (AlertKind kind : kinds) {
            CheckStatus status = new CheckStatus(kind, Verdict.NOT_JUDGED, "No full window has closed yet.");
            state.getTracks().put(kind.name(), new CheckTrack(status, null, 0));
        }
        return state;
    }

    /** The verdicts on one window, and the alerts that follow from them. */
    private final class Round {
        final List<Alert> alerts = new ArrayList<>();
        private final Instant start;
        private final Extent extent;
        private final Instant now;

        Round(Instant start, Extent extent, Instant now) {
            this.start = start;
            this.extent = extent;
            this.now = now;
        }

        void weigh(AlertKind kind, Finding finding, String whenGood) {
            CheckTrack track = track(kind);
            boolean bad = finding.chance() < firingChance;
            track.setHealthyInRow(finding.chance() > HEALTHY_CHANCE ? track.getHealthyInRow() + 1 : 0);
            if (bad && track.getAlert() == null) {
                Alert alert = Alerts.firing(run, className, kind, start.toEpochMilli(), finding.sentence(), now);
                alert.setStart(start);
                if (finding.sector() != null) {
                    alert.setSectorLow(finding.sector().low());
                    alert.setSectorHigh(finding.sector().high());
                }
                track.setAlert(alert);
                alerts.add(alert);
            } else if (track.getAlert() != null && track.getHealthyInRow() >= HEALTHY_WINDOWS_TO_CLEAR) {
                String how = Finding.say("It cleared after %d healthy windows.", HEALTHY_WINDOWS_TO_CLEAR);
                alerts.add(Alerts.resolved(track.getAlert(), how, now));
                track.setAlert(null);
            }
            if (bad) {
                track.setStatus(new CheckStatus(kind, Verdict.ALERT, finding.sentence()));
            } else if (track.getAlert() == null) {
                track.setStatus(new CheckStatus(kind, Verdict.GOOD, whenGood));
            }
        }

        void tooFew(AlertKind kind, long events) {
            if (extent != Extent.LAST || track(kind).getStatus().getVerdict() == Verdict.NOT_JUDGED) {
                notJudged(
                        kind,
                        Finding.say(
                                "A verdict needs %d events, and %d have come.", settings.getCheckMinEvents(), events));
            }
        }

        void notJudged(AlertKind kind, String reason) {
            if (track(kind).getAlert() == null) {
                track(kind).setStatus(new CheckStatus(kind, Verdict.NOT_JUDGED, reason));
            }
        }

        private CheckTrack track(AlertKind kind) {
            return Objects.requireNonNull(state.getTracks().get(kind.name()));
        }
    }
}
