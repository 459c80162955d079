package org.vnstream.monitor.checks;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.AlertLevel;
import org.vnstream.avro.CheckStatus;
import org.vnstream.avro.RunSettings;
import org.vnstream.avro.Tolerance;
import org.vnstream.avro.Verdict;
import org.vnstream.avro.state.WatchHistory;
import org.vnstream.avro.state.WatchMemory;
import org.vnstream.monitor.watches.Deviation;
import org.vnstream.monitor.watches.Vectors;
import org.vnstream.monitor.watches.Watch;
import org.vnstream.monitor.watches.Watches;

/** One watched quantity in one class: compares its recent windows with what is expected, and gives a verdict. */
final class Check {
    /**
     * Recent windows are kept until a change of an alarm's size is this many of their errors. The baseline has an error
     * too, so such a change then shows with about 8 errors.
     */
    private static final double RESOLVED = 12;

    private static final double LONGEST_SPAN = 4096;

    final Watch watch;
    final Watch.Spec spec;
    final String className;
    final Faults faults;
    final KnownCauses knownCauses;
    final Baselines baselines;
    final RecentWindows recent;
    private final RunSettings settings;

    Tolerance tolerance;

    /** The check's present verdict. It is null while the check is off, or the events lack its column. */
    @Nullable
    CheckStatus status;

    @Nullable
    Double resolution;

    /** What this round's window shows, the clearest first. */
    List<Finding> findings = List.of();

    /** Whether enough events had come in this round for a comparison. */
    boolean hadEnough;

    /** Whether it gave no verdict in this round, and a later one will hold for this window too. */
    boolean defers;

    Check(Watch watch, String className, RunSettings settings, double[] reference, @Nullable WatchMemory saved) {
        WatchHistory history = saved == null ? null : saved.getHistory();
        this.watch = watch;
        this.spec = watch.spec();
        this.className = className;
        this.settings = settings;
        this.tolerance = spec.tolerance();
        recent = new RecentWindows(history);
        baselines = new Baselines(
                spec.against(),
                reference,
                settings.getBaselineWindows(),
                history == null ? List.of() : history.getBaselines());
        faults = new Faults(this, saved == null ? List.of() : saved.getFaults());
        knownCauses = new KnownCauses(this, history == null ? Map.of() : history.getExplained());
    }

    WatchMemory memory() {
        ByteBuffer none = ByteBuffer.allocate(0);
        return new WatchMemory(
                none,
                List.of(),
                none,
                0,
                none,
                faults.tracks(),
                List.of(),
                recent.stored(baselines.stored(), knownCauses.stored()));
    }

    /** Forgets what only the last round needed, which is not stored. */
    void beginRound() {
        findings = List.of();
        hadEnough = false;
        defers = false;
        faults.beginRound();
    }

    /**
     * Judges a window, and returns the change to plot.
     *
     * @param related the checks whose alert may explain a fault here: its causes, and its own in the other classes
     * @param mayLearn whether the window may complete a baseline
     */
    Optional<Deviation> judge(Watch.Window window, Round round, List<Check> related, boolean mayLearn) {
        double[] seen = watch.observe(window);
        if ((seen.length == 0 && status == null) || !isReady(seen, round)) {
            return Optional.empty();
        }
        return judgePool(window, round, related, mayLearn);
    }

    /**
     * Judges a stretch of windows without events. Only a check that goes by the clock, as the rate does, is given
     * those.
     */
    void judgeEmpty(Watch.Window none, long windows, Round round, List<Check> related) {
        double[] seen = Vectors.plus((double) windows, watch.observe(none), Vectors.NONE);
        recent.pool(Pooled.of(round.startMs(), round.endMs(), seen, round.acceptance()));
        judgePool(none, round, related, true);
    }

    /** Pools a window, and says whether the pool can be judged. */
    private boolean isReady(double[] seen, Round round) {
        boolean byClock = spec.against() == Watch.Against.CLOCK;
        if (byClock && round.extent() != RunChecks.Extent.FULL) {
            return false;
        }
        long events = recent.pool(Pooled.of(round.startMs(), round.endMs(), seen, round.acceptance()));
        boolean tooFew = !byClock && events < settings.getCheckMinEvents();
        defers = tooFew || (round.extent() == RunChecks.Extent.FIRST_PART && !baselines.isComplete());
        if (defers
                && (round.extent() != RunChecks.Extent.LAST
                        || status == null
                        || status.getVerdict() == Verdict.NOT_JUDGED)) {
            say(
                    Verdict.NOT_JUDGED,
                    tooFew
                            ? Deviation.say(
                                    "A verdict needs %d events, and %d have come.",
                                    settings.getCheckMinEvents(), events)
                            : ClassVerdicts.NO_WINDOW);
        }
        return !defers;
    }

    private Optional<Deviation> judgePool(Watch.Window window, Round round, List<Check> related, boolean mayLearn) {
        hadEnough = true;
        WindowComparer comparer = comparer(round);
        Pooled newest = recent.takePool();
        if (related.stream().anyMatch(other -> other.faults.hasJustCleared())) {
            causeOver(round);
        }
        noteFaults(related, round);
        List<Finding> all = compare(comparer);
        boolean gathers = !baselines.isComplete()
                && !faults.isFiring()
                && all.stream().noneMatch(one -> one.reaches(Finding.Grade.SUSPECT));
        // While another check fails, the window is taken out again at the end of the round.
        boolean learns = gathers && mayLearn && related.stream().noneMatch(Check::isAlerting);
        if (gathers && spec.against() == Watch.Against.CLOCK) {
            // A run may begin before its beam has come up.
            baselines.dropLeading(first -> comparer.steps(new RecentWindows.Span(first), newest).stream()
                    .anyMatch(one -> one.reaches(Finding.Grade.SUSPECT)
                            && one.deviation().size() < 0));
        }
        boolean completes = gathers && baselines.gather(newest, settings.getCheckMinEvents()) && learns;
        defers = gathers && !completes;
        if (completes) {
            Hindsight found = baselines.complete(comparer);
            faults.tellOfPast(found.outliers(), round);
            recent.restart(found.tail(), found.previousMs());
            all = found.tail().isEmpty() ? all : compare(comparer);
        }
        findings = all.stream().sorted(Finding.ORDER).toList();
        if (all.isEmpty()) {
            sayWithoutComparison(completes, learns);
        } else {
            followFaults(window, round, related, all);
        }
        moveOn(all);
        Optional<Finding> first = all.stream().findFirst();
        return findings.stream()
                .filter(one -> one.reaches(Finding.Grade.SUSPECT) && !one.isPooled() && !one.isDrift())
                .findFirst()
                .or(() -> first)
                .map(Finding::deviation);
    }

    WindowComparer comparer(Round round) {
        return new WindowComparer(watch, tolerance, round.firingChance(), round.detector());
    }

    /** Compares each span of the recent windows with the baselines, the shortest span first. */
    private List<Finding> compare(WindowComparer comparer) {
        Stream<Finding> all = recent.spans().stream().flatMap(span -> baselines.judge(span, comparer).stream());
        return spec.against() != Watch.Against.CLOCK
                ? all.toList()
                : all.map(one -> isSteady(one, comparer) ? one : one.atMost(Finding.Grade.SUSPECT))
                        .toList();
    }

    /** A short stop leaves two windows half empty, so a change of the rate must show in each of three. */
    private boolean isSteady(Finding finding, WindowComparer comparer) {
        return finding.reaches(Finding.Grade.BAD)
                && finding.isPooled()
                && recent.newest().size() == RecentWindows.SHORT_SPAN
                && recent.newest().stream()
                        .flatMap(window -> comparer.compare(window, baselines.present()).stream())
                        .allMatch(own ->
                                own.size() * Math.signum(finding.deviation().size()) >= comparer.smallestStep());
    }

    private void followFaults(Watch.Window window, Round round, List<Check> related, List<Finding> all) {
        Resolution sharpness = Resolution.of(all, comparer(round).smallestStep());
        resolution = sharpness.worst();
        Optional<CheckStatus> failing = faults.follow(window, round, related);
        if (faults.hasJustCleared()) {
            recent.faultOver(RecentWindows.SHORT_SPAN);
        }
        noteFaults(related, round);
        defers = failing.isPresent() && failing.get().getVerdict() != Verdict.ALERT && faults.awaitsData();
        long events = Math.round(Pooled.sum(recent.newest()).events());
        status = failing.orElseGet(() -> statusOf(
                Verdict.GOOD,
                switch (spec.against()) {
                            case LIMIT -> findings.get(0).sentence();
                            case DECLARED ->
                                Deviation.say("The last %d events agree with the acceptance in force.", events);
                            default -> Deviation.say("The last %d events agree with the baseline.", events);
                        }
                        + sharpness.sentence(spec.unit()),
                null));
    }

    private void sayWithoutComparison(boolean completes, boolean learns) {
        if (completes) {
            sayAgreed();
        } else if (baselines.isComplete()) {
            say(Verdict.NOT_JUDGED, "The baseline has nothing to compare with.");
        } else if (learns) {
            say(
                    Verdict.NOT_JUDGED,
                    Deviation.say(
                            "The baseline has %d of its %d windows. They are judged when it is complete.",
                            baselines.gathered(), settings.getBaselineWindows()));
        } else {
            say(Verdict.NOT_JUDGED, "No baseline is gathered while another check fails.");
        }
    }

    private void sayAgreed() {
        say(
                Verdict.GOOD,
                Deviation.say(
                        "The %.0f events of the baseline agree with one another.",
                        baselines.origin().events()));
    }

    /**
     * Sets the windows of a fault apart from those before it, whether the fault is this check's own or that of a
     * related check. The division is where the fault most likely began. Its alert reaches further back to be safe, but
     * without those earlier windows the baseline could be too small to show the fault again.
     */
    private void noteFaults(List<Check> related, Round round) {
        OptionalLong beganMs = Stream.concat(Stream.of(this), related.stream())
                .flatMap(check -> check.faults.told().stream())
                .mapToLong(fault -> Objects.requireNonNullElse(fault.getLikelyMs(), fault.getBeganMs()))
                .min();
        if (beganMs.isPresent()) {
            recent.faultSince(beganMs.getAsLong());
        } else if (recent.isInFault()) {
            causeOver(round);
        }
    }

    /**
     * Forgets the windows of a fault that has ended, but for the last few, which are known to be free of it. They are
     * chosen by time, because in a small class one block pools many windows, and may reach back into the fault.
     */
    private void causeOver(Round round) {
        long cleanFromMs = round.endMs() - RecentWindows.SHORT_SPAN * (round.endMs() - round.startMs());
        long clean = recent.newest().stream()
                .filter(block -> block.startMs() >= cleanFromMs)
                .count();
        faults.causeOver();
        recent.faultOver((int) Math.max(1, clean));
    }

    /**
     * Moves the oldest of the recent windows into the rolling baseline, once the others are enough to show an alarm.
     * None is moved while a step is in doubt, or the baseline would absorb the step.
     */
    private void moveOn(List<Finding> all) {
        if (!recent.isInFault()
                && all.stream().anyMatch(one -> !one.isDrift() && one.reaches(Finding.Grade.DOUBTFUL))) {
            return;
        }
        double size = DoubleStream.of(tolerance.getAlarm(), tolerance.getWarning(), tolerance.getDrift())
                .filter(own -> own < Watches.NEVER)
                .findFirst()
                .orElse(Watches.NEVER);
        double error = Resolution.of(all.stream().filter(one -> !one.isPooled()).toList(), 0)
                .worstError();
        double needed =
                Math.max(RecentWindows.SHORT_SPAN, Math.min(LONGEST_SPAN, Math.pow(RESOLVED * error / size, 2)));
        for (Pooled oldest : recent.shorten(needed - 1, faults.eventsToShow())) {
            if (spec.against().hasBaseline() && baselines.isComplete()) {
                baselines.roll(oldest, needed);
            }
        }
    }

    /** Another acceptance is in force from this round on. What is known stays, and only new windows can end a fault. */
    void detectorChanged(Round round) {
        faults.awaitData(round.startMs());
        recent.faultOver(0);
        recent.dropPool();
        if (spec.against() == Watch.Against.DECLARED) {
            recent.restart(List.of(), null);
        }
    }

    /** Takes the baseline that a change has asked for, or the one before it after an undo. Returns whether that is another. */
    boolean useBaseline(String changeId, boolean isNew, Round round) {
        if (!baselines.switchTo(changeId, isNew)) {
            return false;
        }
        recent.dropPool();
        recent.restart(List.of(), null);
        if (baselines.present().isEmpty()) {
            faults.close("A new baseline has been asked for.", round.start(), round.now(), round.alerts());
            status = status == null ? null : statusOf(Verdict.NOT_JUDGED, "A new baseline is being gathered.", null);
        } else {
            faults.awaitData(round.startMs());
        }
        return true;
    }

    /** Passes over a window of a pause, which also explains a low rate. */
    void pause(Round round) {
        if (spec.against() == Watch.Against.CLOCK) {
            faults.close("A pause has been announced.", round.start(), round.now(), round.alerts());
            recent.restart(List.of(), null);
        }
        if (status != null) {
            say(Verdict.NOT_JUDGED, "A pause has been announced, and its windows are not judged.");
        }
    }

    /** Ends its alerts, and forgets the recent windows, which will be stale when it is on again. */
    void switchOff(Round round) {
        faults.close("Its check is off.", round.start(), round.now(), round.alerts());
        recent.dropPool();
        recent.restart(List.of(), null);
        status = null;
    }

    /** Judges the windows of a baseline that the run's end has cut short. */
    void conclude(Round round) {
        if (!baselines.isComplete() && baselines.gathered() > 0) {
            WindowComparer comparer = comparer(round);
            Hindsight found = baselines.complete(comparer);
            faults.tellOfPast(
                    Stream.concat(
                                    found.outliers().stream(),
                                    Hindsight.failing(found.tail(), found.origin(), comparer).stream())
                            .toList(),
                    round);
            if (status != null && status.getVerdict() == Verdict.NOT_JUDGED && status.getLevel() == null) {
                sayAgreed();
            }
        }
    }

    boolean isAlerting() {
        return faults.isFiring() && status != null && status.getVerdict() == Verdict.ALERT;
    }

    /** Sets the verdict, unless an alert fires. The alert's verdict then stays. */
    void say(Verdict verdict, String reason) {
        if (!faults.isFiring()) {
            status = statusOf(verdict, reason, null);
        }
    }

    CheckStatus statusOf(Verdict verdict, String reason, @Nullable AlertLevel level) {
        return new CheckStatus(spec.kind(), verdict, reason, spec.name(), level);
    }
}
