package org.vnstream.monitor.checks;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.Alert;
import org.vnstream.avro.AlertLevel;
import org.vnstream.avro.Area;
import org.vnstream.avro.CheckStatus;
import org.vnstream.avro.RunSettings;
import org.vnstream.avro.Tolerance;
import org.vnstream.avro.Verdict;
import org.vnstream.avro.state.FaultTrack;
import org.vnstream.monitor.watches.Deviation;
import org.vnstream.monitor.watches.Vectors;
import org.vnstream.monitor.watches.Watch;
import org.vnstream.schemas.Reasons;

/** One watched quantity in one class: turns what it sees into faults, and those into alerts and a verdict. */
final class Check {
    private static final int HEALTHY_WINDOWS_TO_CLEAR = 3;

    /** A fault that begins inside a window shows its true size, and all its consequences, within this many. */
    static final int SETTLING_WINDOWS = 3;

    private static final double MUCH_WORSE = 2;

    /** The judgement of one window. */
    record Round(
            String run, Instant start, RunChecks.Extent extent, Instant now, double firingChance, List<Alert> alerts) {}

    final Watch watch;
    final Watch.Spec spec;
    final String className;
    final List<FaultTrack> faults;

    private final RunSettings settings;

    private Baselines baselines;
    Tolerance tolerance;
    /** Null while the events lack its column. */
    @Nullable
    CheckStatus status;

    /** What the last window showed, the clearest first. */
    private List<Sighting> sightings = List.of();

    Check(Watch watch, String className, RunSettings settings, Baselines baselines, List<FaultTrack> faults) {
        this.watch = watch;
        this.spec = watch.spec();
        this.className = className;
        this.settings = settings;
        this.baselines = baselines;
        this.tolerance = spec.tolerance();
        this.faults = new ArrayList<>(faults);
    }

    Baselines baselines() {
        return baselines;
    }

    /**
     * Judges a window, and returns the change to plot.
     *
     * @param related the checks whose alert would explain a fault here: its causes, and its own in the other classes
     */
    Optional<Deviation> judge(Watch.Window window, Round round, List<Check> related) {
        sightings = List.of();
        double[] seen = watch.observe(window);
        if (seen.length == 0 && status == null) {
            return Optional.empty();
        }
        long events = baselines.pool(seen, round.start);
        if (events < settings.getCheckMinEvents()
                || (round.extent == RunChecks.Extent.FIRST_PART && !baselines.isComplete())) {
            if (round.extent != RunChecks.Extent.LAST || status == null || status.getVerdict() == Verdict.NOT_JUDGED) {
                say(
                        Verdict.NOT_JUDGED,
                        events < settings.getCheckMinEvents()
                                ? Deviation.say(
                                        "A verdict needs %d events, and %d have come.",
                                        settings.getCheckMinEvents(), events)
                                : RunChecks.NO_WINDOW);
            }
            return Optional.empty();
        }
        List<Sighting> all = baselines.judge(tolerance, round.firingChance);
        sightings = all.stream().sorted(Sighting.ORDER).toList();
        if (all.isEmpty()) {
            say(
                    Verdict.NOT_JUDGED,
                    baselines.isComplete()
                            ? "The baseline has nothing to compare with."
                            : Deviation.say(
                                    "The baseline has %d of its %d windows, and only later ones are judged.",
                                    baselines.gathered() + 1, settings.getBaselineWindows()));
        } else {
            followFaults(round, related);
        }
        boolean stepped = sightings.stream()
                .anyMatch(one -> one.reaches(faults.isEmpty() ? Sighting.Grade.SUSPECT : Sighting.Grade.LINGERING)
                        && !(one.isDrift() && baselines.isComplete()));
        baselines.roll(!stepped && (baselines.isComplete() || related.stream().noneMatch(Check::isFiring)));
        return sightings.stream()
                .filter(one ->
                        one.reaches(Sighting.Grade.SUSPECT) && !one.deviation().isPooled() && !one.isDrift())
                .findFirst()
                .or(() -> all.stream().findFirst())
                .map(Sighting::deviation);
    }

    /** Forgets its faults, its baseline and its reference. */
    void restart(Round round) {
        close("The conditions have been changed since.", round.start, round.now, round.alerts);
        baselines = new Baselines(watch, Vectors.NONE, settings.getBaselineWindows(), null);
        status = status == null
                ? null
                : statusOf(
                        Verdict.NOT_JUDGED, "The conditions have changed, and a new baseline is being gathered.", null);
    }

    /** Resolves what still fires, as of a collision time, or null for the run's end. The verdict stays as it is. */
    void close(String how, @Nullable Instant ended, Instant now, List<Alert> alerts) {
        faults.forEach(fault -> resolve(fault, how, ended, now, alerts));
        faults.clear();
    }

    private void followFaults(Round round, List<Check> related) {
        for (FaultTrack fault : List.copyOf(faults)) {
            boolean lingers = sightings.stream()
                    .anyMatch(one -> one.reaches(Sighting.Grade.LINGERING)
                            && one.deviation().touches(fault.getArea()));
            fault.setAge(Math.min(fault.getAge() + 1, 2 * SETTLING_WINDOWS));
            fault.setHealthyInRow(lingers ? 0 : fault.getHealthyInRow() + 1);
            if (fault.getHealthyInRow() >= (fault.getAlert() == null ? 1 : HEALTHY_WINDOWS_TO_CLEAR)) {
                resolve(
                        fault,
                        Deviation.say("It cleared after %d healthy windows.", HEALTHY_WINDOWS_TO_CLEAR),
                        round.start,
                        round.now,
                        round.alerts);
                faults.remove(fault);
            }
        }
        List<Sighting> distinct = new ArrayList<>();
        for (Sighting one : sightings) {
            if (one.grade() == Sighting.Grade.BAD
                    && distinct.stream()
                            .noneMatch(known ->
                                    one.deviation().touches(known.deviation().area()))) {
                distinct.add(one);
            }
        }
        List<CheckStatus> verdicts =
                distinct.stream().map(one -> follow(one, round, related)).toList();
        if (!verdicts.isEmpty()) {
            CheckStatus worst = Collections.max(verdicts, RunChecks.GRAVITY);
            String reasons = verdicts.stream().map(CheckStatus::getReason).collect(Collectors.joining(" "));
            status = worst.getVerdict() != Verdict.ALERT && isFiring()
                    ? status
                    : statusOf(worst.getVerdict(), reasons, worst.getLevel());
        } else {
            say(
                    Verdict.GOOD,
                    spec.against() == Watch.Against.LIMIT
                            ? sightings.get(0).sentence()
                            : Deviation.say("The last %d events agree with the baseline.", baselines.recentEvents()));
        }
    }

    private CheckStatus follow(Sighting sighting, Round round, List<Check> related) {
        Deviation deviation = sighting.deviation();
        FaultTrack fault = faults.stream()
                .filter(one -> deviation.touches(one.getArea()))
                .findFirst()
                .orElseGet(() -> {
                    faults.add(new FaultTrack(null, deviation.area(), 0.0, 0, 0, baselines.beganMs(deviation)));
                    return faults.get(faults.size() - 1);
                });
        Alert told = fault.getAlert();
        if (told != null) {
            boolean settled = fault.getAge() > SETTLING_WINDOWS;
            if ((sighting.level() == AlertLevel.ALARM && told.getLevel() == AlertLevel.WARNING)
                    || (settled && deviation.weight() > MUCH_WORSE * fault.getWeight() && !sighting.isDrift())) {
                resolve(
                        fault,
                        "It has got worse, and a new alert tells of that.",
                        round.start,
                        round.now,
                        round.alerts);
                fire(fault, sighting, round);
            } else if (!settled) {
                fault.setWeight(Math.max(fault.getWeight(), deviation.weight()));
            }
            return statusOf(
                    Verdict.ALERT,
                    sighting.sentence(),
                    Objects.requireNonNullElse(fault.getAlert().getLevel(), sighting.level()));
        }
        List<FaultTrack> covers = related.stream()
                .flatMap(other -> other.faults.stream()
                        .filter(one -> one.getAlert() != null
                                && (!other.spec.name().equals(spec.name()) || deviation.touches(one.getArea()))))
                .toList();
        // A step of its own, long after the other fault began, is not explained by that.
        boolean own = className.equals("all")
                && covers.stream().allMatch(cover -> cover.getAge() > SETTLING_WINDOWS)
                && !covers.isEmpty()
                && baselines.isSudden(deviation, tolerance, round.firingChance);
        if (!covers.isEmpty() && !own) {
            Alert cause = covers.get(0).getAlert();
            return statusOf(
                    Verdict.ALERT, sighting.sentence() + Reasons.GOES_WITH + cause.getReason(), AlertLevel.WARNING);
        }
        if (!own && round.extent != RunChecks.Extent.LAST && waits(fault, sighting, related)) {
            return statusOf(
                    Verdict.NOT_JUDGED,
                    sighting.sentence() + " The next window will tell its cause and size.",
                    sighting.level());
        }
        fire(fault, sighting, round);
        return statusOf(Verdict.ALERT, sighting.sentence(), sighting.level());
    }

    /** For its likely cause to become significant, or, if it may have begun inside this window, for its true size. */
    private boolean waits(FaultTrack fault, Sighting sighting, List<Check> related) {
        boolean causeSuspected = related.stream()
                .anyMatch(other -> other.sightings.stream().anyMatch(one -> one.reaches(Sighting.Grade.SUSPECT))
                        && (!other.spec.name().equals(spec.name()) || other.className.equals("all")));
        // Pooled with the two before it, a fault of one window has a third of its size, and one of two has two thirds.
        boolean seenBefore = sightings.stream()
                .anyMatch(one -> one.deviation().isPooled()
                        && one.grade() == Sighting.Grade.BAD
                        && one.deviation().touches(fault.getArea())
                        && one.deviation().size() / sighting.deviation().size() > 0.5);
        boolean mayGrow = fault.getAge() == 0
                && sighting.level() == AlertLevel.WARNING
                && !sighting.isDrift()
                && !seenBefore
                && spec.against() != Watch.Against.LIMIT;
        return mayGrow || (causeSuspected && fault.getAge() < SETTLING_WINDOWS);
    }

    private void fire(FaultTrack fault, Sighting sighting, Round round) {
        Area area = sighting.deviation().area();
        Alert alert = Alerts.firing(
                round.run,
                className,
                spec.kind(),
                spec.name() + " " + round.start + " " + area,
                sighting.sentence(),
                round.now);
        alert.setCheck(spec.name());
        alert.setLevel(sighting.level());
        alert.setStart(round.start);
        alert.setBegan(Instant.ofEpochMilli(fault.getBeganMs()));
        if (area != null && area.getPhi() != null) {
            alert.setSectorLow(area.getPhi().getLow());
            alert.setSectorHigh(
                    area.getPhi().getHigh() > 360
                            ? area.getPhi().getHigh() - 360
                            : area.getPhi().getHigh());
        }
        alert.setEta(area == null ? null : area.getEta());
        fault.setAlert(alert);
        fault.setArea(area);
        fault.setWeight(sighting.deviation().weight());
        fault.setAge(0);
        round.alerts.add(alert);
    }

    private static void resolve(
            FaultTrack fault, String how, @Nullable Instant ended, Instant now, List<Alert> alerts) {
        if (fault.getAlert() != null) {
            Alert resolved = Alerts.resolved(fault.getAlert(), how, now);
            resolved.setEnded(ended);
            alerts.add(resolved);
        }
    }

    private boolean isFiring() {
        return faults.stream().anyMatch(fault -> fault.getAlert() != null);
    }

    /** While an alert fires, the verdict stays with it. */
    private void say(Verdict verdict, String reason) {
        if (!isFiring()) {
            status = statusOf(verdict, reason, null);
        }
    }

    private CheckStatus statusOf(Verdict verdict, String reason, @Nullable AlertLevel level) {
        return new CheckStatus(spec.kind(), verdict, reason, spec.name(), level);
    }
}
