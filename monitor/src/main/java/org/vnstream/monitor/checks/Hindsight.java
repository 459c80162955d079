package org.vnstream.monitor.checks;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The first windows of a baseline, judged against each other.
 *
 * @param origin those that agree
 * @param previousMs where the last of those began
 * @param outliers those before it that clearly differ
 * @param tail those after it, which may be the beginning of a lasting fault
 */
record Hindsight(Pooled origin, long previousMs, List<Finding> outliers, List<Pooled> tail) {
    /**
     * If a baseline's first windows agree for at least this long, they count as the detector's usual state, and later
     * windows that differ as the fault.
     */
    private static final int LASTING = 3;

    /** Sorts the pieces of a baseline into its origin, outliers and tail. There must be at least one piece. */
    static Hindsight of(List<Pooled> pieces, WindowComparer comparer) {
        List<Pooled> kept = withoutOutliers(likeBothEnds(pieces, comparer).orElse(pieces), comparer);
        int first = pieces.indexOf(kept.get(0));
        // Windows from before an alert or a change are what later ones must return to, however few they are.
        boolean majority = first < LASTING
                && IntStream.range(0, first)
                        .allMatch(
                                i -> pieces.get(i).endMs() == pieces.get(i + 1).startMs())
                && worstOf(kept, comparer)
                        .filter(one -> one.reaches(Finding.Grade.BAD))
                        .isEmpty();
        List<Pooled> agreeing = beforeStep(majority ? kept : pieces, majority ? LASTING : 1, comparer)
                .map(before -> withoutOutliers(before, comparer))
                .orElse(kept);
        Pooled origin = Pooled.sum(agreeing);
        int last = pieces.indexOf(agreeing.get(agreeing.size() - 1));
        List<Pooled> others = pieces.subList(0, last).stream()
                .filter(piece -> !agreeing.contains(piece))
                .toList();
        return new Hindsight(
                origin,
                pieces.get(last).startMs(),
                failing(others, origin, comparer),
                List.copyOf(pieces.subList(last + 1, pieces.size())));
    }

    /** What clearly differs from a baseline in each of some pieces. */
    static List<Finding> failing(List<Pooled> pieces, Pooled base, WindowComparer comparer) {
        return pieces.stream()
                .flatMap(piece -> clearest(piece, base, comparer).stream())
                .filter(one -> one.reaches(Finding.Grade.BAD))
                .toList();
    }

    /** If the run has returned to how it began, and was so for long enough, what lay between is the fault. */
    private static Optional<List<Pooled>> likeBothEnds(List<Pooled> pieces, WindowComparer comparer) {
        Pooled first = pieces.get(0);
        Pooled last = pieces.get(pieces.size() - 1);
        if (pieces.size() <= LASTING || clearest(last, first, comparer).isPresent()) {
            return Optional.empty();
        }
        List<Pooled> unlike = failing(pieces, first.plus(last), comparer).stream()
                .map(one -> one.span().seen())
                .toList();
        return Optional.of(
                        pieces.stream().filter(piece -> !unlike.contains(piece)).toList())
                .filter(like -> like.size() > LASTING);
    }

    /** Takes out the worst piece, one at a time, as long as it is suspect and most are left. */
    private static List<Pooled> withoutOutliers(List<Pooled> pieces, WindowComparer comparer) {
        List<Pooled> kept = new ArrayList<>(pieces);
        while (2 * (kept.size() - 1) > pieces.size()) {
            Optional<Finding> worst = worstOf(kept, comparer);
            if (worst.isEmpty()) {
                break;
            }
            kept.remove(worst.get().span().seen());
        }
        return kept;
    }

    private static Optional<Finding> worstOf(List<Pooled> pieces, WindowComparer comparer) {
        return pieces.stream()
                .filter(unused -> pieces.size() > 1)
                .flatMap(piece ->
                        clearest(
                                piece,
                                Pooled.sum(pieces.stream()
                                        .filter(other -> !other.equals(piece))
                                        .toList()),
                                comparer)
                                .stream())
                .max(Comparator.comparingDouble(one -> one.deviation().sigmas()));
    }

    /** The pieces before the clearest step, if there is one after at least so many. */
    private static Optional<List<Pooled>> beforeStep(List<Pooled> pieces, int least, WindowComparer comparer) {
        return IntStream.range(least, pieces.size())
                .boxed()
                .flatMap(edge -> clearest(
                        Pooled.sum(pieces.subList(edge, pieces.size())), Pooled.sum(pieces.subList(0, edge)), comparer)
                        .stream())
                .filter(one -> one.reaches(Finding.Grade.BAD))
                .max(Comparator.comparingDouble(one -> one.deviation().sigmas()))
                .map(step -> pieces.stream()
                        .filter(piece -> piece.startMs() < step.span().beganMs())
                        .toList())
                .filter(before -> !before.isEmpty());
    }

    private static Optional<Finding> clearest(Pooled seen, Pooled base, WindowComparer comparer) {
        return comparer.steps(new RecentWindows.Span(seen), base).stream()
                .filter(one -> one.reaches(Finding.Grade.SUSPECT))
                .min(Finding.ORDER);
    }
}
