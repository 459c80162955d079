package org.vnstream.monitor.checks;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.vnstream.avro.state.WatchBaseline;
import org.vnstream.monitor.watches.DeclaredMaps;
import org.vnstream.monitor.watches.Deviation;
import org.vnstream.monitor.watches.Watch;

/** What one check in one class compares with: the reference, the origin, and the rolling baseline. */
final class Baselines {
    /** A longer baseline is gathered in this many pieces, which are judged against each other. */
    private static final int PIECES = 10;

    /** How many earlier baselines are kept for an undo. The run's first is always among them. */
    private static final int MOST_KEPT = 8;

    /** A step that leaves the quantity within this many errors of its origin is a return, and no fault. */
    private static final double AT_ORIGIN = 3;

    private final Watch.Against against;
    private final Pooled givenReference;
    private final int wanted;
    private final List<WatchBaseline> others = new ArrayList<>();
    private final List<Pooled> pieces = new ArrayList<>();

    /** The id of the change that asked for the one in use. Empty for the run's first. */
    private String change = "";

    private Pooled origin = Pooled.NONE;
    private Pooled rolling = Pooled.NONE;

    /** {@code wanted} is the number of windows in a baseline. */
    Baselines(Watch.Against against, double[] reference, int wanted, List<WatchBaseline> saved) {
        this.against = against;
        this.givenReference = reference.length == 0 ? Pooled.NONE : Pooled.of(0, 0, reference, DeclaredMaps.FIRST);
        this.wanted = wanted;
        others.addAll(saved);
        if (!others.isEmpty()) {
            take(others.remove(others.size() - 1));
        }
    }

    List<WatchBaseline> stored() {
        WatchBaseline own = new WatchBaseline(
                change,
                pieces.stream().map(Pooled::stored).toList(),
                origin.storedUnlessEmpty(),
                rolling.storedUnlessEmpty());
        return Stream.concat(others.stream(), Stream.of(own)).toList();
    }

    private void take(WatchBaseline stored) {
        change = stored.getChange();
        pieces.clear();
        stored.getPieces().forEach(piece -> pieces.add(Pooled.of(piece)));
        origin = Pooled.of(stored.getOrigin());
        rolling = Pooled.of(stored.getRolling());
    }

    /**
     * Switches to the baseline that a change asked for. One that has been in use before is restored, and any other
     * begins empty. Returns whether the baseline has changed.
     *
     * @param isNew whether it is asked for now. An undo never trades a complete baseline for one that must be learnt
     */
    boolean switchTo(String changeId, boolean isNew) {
        if (change.equals(changeId)) {
            return false;
        }
        if (!isNew
                && isComplete()
                && others.stream().noneMatch(one -> one.getChange().equals(changeId) && one.getOrigin() != null)) {
            others.removeIf(one -> one.getChange().equals(changeId));
            change = changeId;
            return false;
        }
        List<WatchBaseline> all = stored();
        others.clear();
        all.stream().filter(one -> !one.getChange().equals(changeId)).forEach(others::add);
        if (others.size() > MOST_KEPT) {
            others.remove(others.get(0).getChange().isEmpty() ? 1 : 0);
        }
        take(all.stream()
                .filter(one -> one.getChange().equals(changeId))
                .findFirst()
                .orElse(new WatchBaseline(changeId, List.of(), null, null)));
        return true;
    }

    boolean isComplete() {
        return !against.hasBaseline() || !origin.isEmpty();
    }

    int gathered() {
        return (int) pieces.stream().mapToDouble(Pooled::windows).sum();
    }

    Pooled origin() {
        return origin;
    }

    /** The rolling baseline, or the reference while there is none. */
    Pooled present() {
        return rolling.isEmpty() ? reference() : rolling;
    }

    private Pooled reference() {
        return change.isEmpty() ? givenReference : Pooled.NONE;
    }

    /** Adds a window to an incomplete baseline, and returns whether that now has enough. */
    boolean gather(Pooled window, long leastEvents) {
        int last = pieces.size() - 1;
        if (last >= 0 && pieces.get(last).windows() < (double) wanted / PIECES) {
            pieces.set(last, pieces.get(last).plus(window));
        } else {
            pieces.add(window);
        }
        if (pieces.size() > 2 * PIECES) {
            Pooled second = pieces.remove(1);
            pieces.set(0, pieces.get(0).plus(second));
        }
        return gathered() >= wanted && Pooled.sum(pieces).events() >= leastEvents;
    }

    /** Gives up the first windows that were gathered, as long as they are of no use. */
    void dropLeading(Predicate<Pooled> useless) {
        while (!pieces.isEmpty() && useless.test(pieces.get(0))) {
            pieces.remove(0);
        }
    }

    /** Gives up what has been gathered in a stretch. */
    void distrust(long fromMs, long toMs) {
        pieces.removeIf(piece -> piece.endMs() > fromMs && piece.startMs() < toMs);
    }

    /** Completes the baseline with those of the gathered windows that agree. */
    Hindsight complete(WindowComparer comparer) {
        Hindsight found = Hindsight.of(List.copyOf(pieces), comparer);
        pieces.clear();
        origin = found.origin();
        rolling = origin;
        return found;
    }

    /** Adds healthy windows. The older ones fade once it has as many as it began with, or as a comparison needs. */
    void roll(Pooled healthy, double needed) {
        double room = Math.max(wanted, needed) - healthy.windows();
        rolling = rolling.fadedPlus(Math.max(0, Math.min(1, room / rolling.windows())), healthy);
    }

    /**
     * Compares a span with the rolling baseline, which shows steps, and then with the reference or the origin, which
     * shows drift. It is empty if there is nothing to compare with.
     */
    List<Finding> judge(RecentWindows.Span span, WindowComparer comparer) {
        if (!against.hasBaseline()) {
            return comparer.steps(span, Pooled.NONE);
        }
        Pooled start = reference().isEmpty() ? origin : reference();
        List<Finding> findings = new ArrayList<>();
        if (isComplete()) {
            comparer.steps(span, rolling.plus(span.before())).stream()
                    .map(step -> isReturn(step, comparer) ? step.atMost(Finding.Grade.HEALTHY) : step)
                    .forEach(findings::add);
        } else if (against == Watch.Against.BASELINE && !start.isEmpty()) {
            findings.addAll(comparer.steps(span, start));
        }
        findings.addAll(start.isEmpty() ? List.of() : comparer.drifts(span, start));
        return findings;
    }

    /**
     * Whether a step clearly leads back to the origin, from which the rolling baseline had crept away. A reference may be
     * small, lack η, or differ a little in health, so it cannot excuse a step.
     */
    private boolean isReturn(Finding finding, WindowComparer comparer) {
        if (!finding.reaches(Finding.Grade.LINGERING)) {
            return false;
        }
        Deviation step = finding.deviation();
        List<Deviation> fromOrigin = comparer.compare(finding.span().seen(), origin);
        return !fromOrigin.isEmpty()
                && fromOrigin.stream()
                        .filter(drift -> drift.isBeside(step) && drift.size() * step.size() > 0)
                        .allMatch(drift -> drift.sigmas() <= AT_ORIGIN
                                && Math.abs(step.size() - drift.size()) > AT_ORIGIN * drift.error()
                                && Math.abs(drift.size()) < Math.abs(step.size()));
    }
}
