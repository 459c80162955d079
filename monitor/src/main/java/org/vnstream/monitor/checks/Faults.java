package org.vnstream.monitor.checks;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.Alert;
import org.vnstream.avro.AlertLevel;
import org.vnstream.avro.Area;
import org.vnstream.avro.CheckStatus;
import org.vnstream.avro.Verdict;
import org.vnstream.avro.state.FaultTrack;
import org.vnstream.monitor.watches.Areas;
import org.vnstream.monitor.watches.Deviation;
import org.vnstream.monitor.watches.Watch;
import org.vnstream.schemas.Reasons;

/** The faults that one check follows, from when each is first seen to the end of its alert. */
final class Faults {
    /** A fault that begins inside a window shows its true size, and all its consequences, within this many. */
    private static final int SETTLING_WINDOWS = 3;

    private static final double MUCH_WORSE = 2;

    /** A fault counts as having grown only if it has done so by this many errors. */
    private static final double CLEARLY = 5;

    /**
     * A beginning of a fault is nearly as likely as the best one if its χ² is worse by no more than this, which is a
     * twentieth of the likelihood.
     */
    private static final double NEARLY_AS_LIKELY = 6;

    private final Check check;
    private final List<FaultTrack> tracks;

    private boolean justCleared;

    Faults(Check check, List<FaultTrack> tracks) {
        this.check = check;
        this.tracks = new ArrayList<>(tracks);
    }

    List<FaultTrack> tracks() {
        return tracks;
    }

    /** The faults that have an alert. */
    List<FaultTrack> told() {
        return tracks.stream().filter(fault -> fault.getAlert() != null).toList();
    }

    boolean isFiring() {
        return tracks.stream().anyMatch(fault -> fault.getAlert() != null);
    }

    /** Whether every fault has an alert, and waits for the data to show whether a change has mended it. */
    boolean awaitsData() {
        return isFiring() && tracks.stream().allMatch(fault -> fault.getChangedMs() != null);
    }

    boolean hasJustCleared() {
        return justCleared;
    }

    double eventsToShow() {
        return told().stream().mapToDouble(FaultTrack::getEventsToShow).max().orElse(0);
    }

    void beginRound() {
        justCleared = false;
    }

    /**
     * Forgets the faults that have no alert, and what other checks' alerts had explained. Their cause is over, so they
     * count only if new windows show them again.
     */
    void causeOver() {
        tracks.removeIf(fault -> fault.getAlert() == null);
        check.knownCauses.clear();
    }

    /** Notes a change of conditions that may have mended the faults. Only later windows can show whether it has. */
    void awaitData(long changedMs) {
        causeOver();
        tracks.forEach(fault -> fault.setChangedMs(changedMs));
    }

    /** Resolves what still fires, as of a collision time, or null for the run's end. */
    void close(String how, @Nullable Instant ended, Instant now, List<Alert> alerts) {
        tracks.forEach(fault -> resolve(fault, how, ended, now, alerts));
        tracks.clear();
    }

    /** Takes the check's new findings. Returns its status unless all is well. */
    Optional<CheckStatus> follow(Watch.Window window, Round round, List<Check> related) {
        List.copyOf(tracks).forEach(fault -> endIfOver(fault, round));
        List<Finding> findings = justCleared ? shortOf(check.findings) : check.findings;
        check.knownCauses.note(window, related);
        List<Finding> distinct = new ArrayList<>();
        for (Finding one : findings) {
            if (one.reaches(Finding.Grade.BAD)
                    && distinct.stream()
                            .noneMatch(known ->
                                    one.deviation().touches(known.deviation().area()))) {
                distinct.add(one);
            }
        }
        List<CheckStatus> verdicts = distinct.stream()
                .map(one -> follow(one, findings, window, round, related))
                .toList();
        Optional<CheckStatus> worst = verdicts.stream()
                .max(ClassVerdicts.GRAVITY)
                .map(gravest -> check.statusOf(
                        gravest.getVerdict(),
                        verdicts.stream().map(CheckStatus::getReason).collect(Collectors.joining(" ")),
                        gravest.getLevel()));
        return worst.filter(status -> status.getVerdict() == Verdict.ALERT)
                .or(this::statusOfAlert)
                .or(() -> worst);
    }

    /** The findings of the short spans alone, because the longer spans still hold the fault that has just ended. */
    private static List<Finding> shortOf(List<Finding> findings) {
        return findings.stream()
                .filter(one -> one.span().seen().windows() <= RecentWindows.SHORT_SPAN)
                .toList();
    }

    /**
     * The check's status while an alert fires whose fault this window does not show clearly. It is empty if no alert
     * fires.
     */
    private Optional<CheckStatus> statusOfAlert() {
        return told().stream().map(FaultTrack::getAlert).findFirst().map(alert -> {
            AlertLevel level = Objects.requireNonNullElse(alert.getLevel(), AlertLevel.ALARM);
            if (told().stream().allMatch(fault -> fault.getChangedMs() != null)) {
                return check.statusOf(
                        Verdict.NOT_JUDGED,
                        "The conditions have changed. The next windows will show whether the fault is mended.",
                        level);
            }
            CheckStatus last = check.status;
            return last != null && last.getVerdict() == Verdict.ALERT
                    ? last
                    : check.statusOf(Verdict.ALERT, alert.getReason(), level);
        });
    }

    /** An alert ends when the newest windows are free of its fault, and are enough to have shown it. */
    private void endIfOver(FaultTrack fault, Round round) {
        fault.setAge(Math.min(fault.getAge() + 1, 2 * SETTLING_WINDOWS));
        Recovery recovery = Recovery.of(fault, check, round);
        if (recovery.lingers()) {
            fault.setChangedMs(null);
        } else if (recovery.healthyWindows() > 0) {
            justCleared |= fault.getAlert() != null;
            Instant ended = Instant.ofEpochMilli(Objects.requireNonNullElse(fault.getChangedMs(), round.startMs()));
            String how = fault.getChangedMs() == null
                    ? "It cleared after %.0f healthy windows."
                    : "The conditions were changed, and %.0f windows since then are healthy.";
            resolve(fault, Deviation.say(how, recovery.healthyWindows()), ended, round.now(), round.alerts());
            tracks.remove(fault);
        }
    }

    private CheckStatus follow(
            Finding finding, List<Finding> all, Watch.Window window, Round round, List<Check> related) {
        List<Finding> same = all.stream()
                .filter(one -> one.reaches(Finding.Grade.BAD)
                        && one.deviation().touches(finding.deviation().area()))
                .toList();
        // The span that shows a fault most clearly is the one that begins when the fault did.
        Finding clearest = Collections.max(
                same,
                Comparator.comparing((Finding one) -> !one.isDrift())
                        .thenComparingDouble(one -> one.deviation().sigmas()));
        FaultTrack fault = tracks.stream()
                .filter(one -> finding.deviation().touches(one.getArea()))
                .findFirst()
                .orElseGet(() -> {
                    tracks.add(new FaultTrack(null, finding.deviation().area(), 0.0, 0, 0, beganMs(clearest, all)));
                    return tracks.get(tracks.size() - 1);
                });
        fault.setChangedMs(null);
        if (fault.getAlert() != null) {
            return followTold(fault, finding, same, round);
        }
        // A span that is compared with the fault's own first windows understates it, and so comes last.
        Optional<Finding> own = same.stream()
                .filter(one -> check.knownCauses.causeOf(one, window, related).isEmpty())
                .min(Comparator.comparing(one -> !one.isDrift()
                        && one.span().before().endMs() > clearest.span().seen().startMs()));
        if (own.isEmpty()) {
            String cause = check.knownCauses
                    .causeOf(finding, window, related)
                    .orElseThrow()
                    .getReason();
            return check.statusOf(Verdict.ALERT, finding.sentence() + Reasons.GOES_WITH + cause, AlertLevel.WARNING);
        }
        if (round.extent() != RunChecks.Extent.LAST && waits(fault, own.get(), same, related)) {
            return check.statusOf(
                    Verdict.NOT_JUDGED,
                    own.get().sentence() + " The next window will tell its cause and size.",
                    own.get().level());
        }
        fault.setEventsToShow(Recovery.eventsToShow(clearest));
        fault.setLikelyMs(clearest.span().likelyMs());
        return check.statusOf(
                Verdict.ALERT,
                fire(fault, own.get(), same, round).getReason(),
                own.get().level());
    }

    /** The earliest beginning that fits the data nearly as well as that of the clearest span. */
    private static long beganMs(Finding clearest, List<Finding> all) {
        double least = Math.pow(clearest.deviation().sigmas(), 2) - NEARLY_AS_LIKELY;
        return all.stream()
                .filter(one -> one.isDrift() == clearest.isDrift()
                        && one.deviation().isBeside(clearest.deviation())
                        && Math.pow(one.deviation().sigmas(), 2) >= least)
                .mapToLong(one -> one.span().beganMs())
                .min()
                .orElse(clearest.span().beganMs());
    }

    private CheckStatus followTold(FaultTrack fault, Finding finding, List<Finding> same, Round round) {
        boolean settled = fault.getAge() > SETTLING_WINDOWS;
        Optional<Finding> worse = same.stream()
                .filter(one -> (one.equals(finding)
                                && one.level() == AlertLevel.ALARM
                                && fault.getAlert().getLevel() == AlertLevel.WARNING)
                        || (settled && hasGrown(fault, one)))
                .findFirst();
        if (worse.isPresent()) {
            resolve(
                    fault,
                    "It has got worse, and a new alert tells of that.",
                    round.start(),
                    round.now(),
                    round.alerts());
            fire(fault, worse.get(), same, round);
        } else if (!settled) {
            measure(fault, same);
        }
        return check.statusOf(
                Verdict.ALERT,
                finding.sentence(),
                Objects.requireNonNullElse(fault.getAlert().getLevel(), finding.level()));
    }

    /**
     * Whether a fault has clearly grown, by the tolerance for an alarm or to twice its size, or has spread to twice its
     * weight.
     */
    private boolean hasGrown(FaultTrack fault, Finding finding) {
        Deviation deviation = finding.deviation();
        double growth = Math.abs(deviation.size()) - fault.getSize();
        return !finding.isDrift()
                && (growth
                                >= Math.max(
                                        CLEARLY * deviation.error(),
                                        Math.min(check.tolerance.getAlarm(), fault.getSize()))
                        || (deviation.area() != null && deviation.weight() > MUCH_WORSE * fault.getWeight()));
    }

    private static void measure(FaultTrack fault, List<Finding> same) {
        for (Finding one : same) {
            fault.setWeight(Math.max(fault.getWeight(), one.deviation().weight()));
            fault.setSize(Math.max(fault.getSize(), Math.abs(one.deviation().size())));
        }
    }

    /**
     * Whether a fault's alert is put off by a window. It waits while a likely cause in another check is not yet
     * significant, so that the cause gets the alert. It also waits if the fault may have begun inside this window,
     * which would understate its size.
     */
    private boolean waits(FaultTrack fault, Finding finding, List<Finding> same, List<Check> related) {
        boolean causeSuspected = related.stream()
                .filter(other -> other.status == null || other.status.getVerdict() != Verdict.ALERT)
                .anyMatch(other -> other.findings.stream().anyMatch(one -> one.reaches(Finding.Grade.SUSPECT))
                        && (!other.spec.name().equals(check.spec.name()) || other.className.equals("all")));
        // Pooled with the two before it, a fault of one window has a third of its size, and one of two has two thirds.
        boolean seenBefore = same.stream()
                .anyMatch(one -> one.isPooled()
                        && one.deviation().size() / finding.deviation().size() > 0.5);
        boolean mayGrow = fault.getAge() == 0
                && finding.level() == AlertLevel.WARNING
                && !finding.isDrift()
                && !seenBefore
                && check.spec.against().hasBaseline();
        return mayGrow || (causeSuspected && fault.getAge() < SETTLING_WINDOWS);
    }

    private Alert fire(FaultTrack fault, Finding finding, List<Finding> same, Round round) {
        Optional<Deviation> part = check.spec.against() == Watch.Against.DECLARED
                ? round.detector().worstPart()
                : Optional.empty();
        String where = part.map(found -> Deviation.say(
                        "The %s has %.0f%% %s particles than is declared. ",
                        Areas.describe(Objects.requireNonNull(found.area())),
                        100 * Math.abs(found.size()),
                        found.size() < 0 ? "fewer" : "more"))
                .orElse("");
        Alert alert = alertOf(finding, where + finding.sentence(), round.start(), fault.getBeganMs(), round);
        part.map(Deviation::area).ifPresent(area -> Areas.mark(alert, area));
        fault.setAlert(alert);
        fault.setArea(finding.deviation().area());
        fault.setAge(0);
        measure(fault, same);
        return alert;
    }

    /** Tells of windows that are found bad in hindsight, by an alert that is over at once. */
    void tellOfPast(List<Finding> outliers, Round round) {
        if (outliers.isEmpty() || check.spec.against() == Watch.Against.CLOCK) {
            return;
        }
        Pooled all = Pooled.sum(outliers.stream().map(one -> one.span().seen()).toList());
        Finding worst = Collections.min(outliers, Finding.ORDER);
        String reason = worst.sentence() + " That was found in hindsight, against the other windows of the baseline.";
        Alert alert = alertOf(worst, reason, Instant.ofEpochMilli(worst.span().beganMs()), all.startMs(), round);
        resolve(
                new FaultTrack(alert, null, 0.0, 0, 0, 0L),
                "It is over.",
                Instant.ofEpochMilli(all.endMs()),
                round.now(),
                round.alerts());
    }

    private Alert alertOf(Finding finding, String reason, Instant start, long beganMs, Round round) {
        Area area = finding.deviation().area();
        String occasion = check.spec.name() + " " + start + " " + area;
        Alert alert = Alerts.firing(round.run(), check.className, check.spec.kind(), occasion, reason, round.now());
        alert.setCheck(check.spec.name());
        alert.setLevel(finding.level());
        alert.setStart(start);
        alert.setBegan(Instant.ofEpochMilli(beganMs));
        Optional.ofNullable(area).ifPresent(place -> Areas.mark(alert, place));
        round.alerts().add(alert);
        return alert;
    }

    private static void resolve(
            FaultTrack fault, String how, @Nullable Instant ended, Instant now, List<Alert> alerts) {
        if (fault.getAlert() != null) {
            Alert resolved = Alerts.resolved(fault.getAlert(), how, now);
            resolved.setEnded(ended);
            alerts.add(resolved);
        }
    }
}
