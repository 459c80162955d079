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
record Hindsight(Pooled origin, long previousMs, List<Sighting> outliers, List<Pooled> tail) {
    /** So many windows at the start are a state of the detector, and what differs from them later is the fault. */
    private static final int LASTING = 3;

    /** There must be at least one piece. */
    static Hindsight of(List<Pooled> pieces, Yardstick yardstick) {
        List<Pooled> kept = withoutOutliers(likeBothEnds(pieces, yardstick).orElse(pieces), yardstick);
        int first = pieces.indexOf(kept.get(0));
        // Windows from before an alert or a change are what later ones must return to, however few they are.
        boolean majority = first < LASTING
                && IntStream.range(0, first)
                        .allMatch(
                                i -> pieces.get(i).endMs() == pieces.get(i + 1).startMs())
                && worstOf(kept, yardstick)
                        .filter(one -> one.reaches(Sighting.Grade.BAD))
                        .isEmpty();
        List<Pooled> agreeing = beforeStep(majority ? kept : pieces, majority ? LASTING : 1, yardstick)
                .map(before -> withoutOutliers(before, yardstick))
                .orElse(kept);
        Pooled origin = Pooled.sum(agreeing);
        int last = pieces.indexOf(agreeing.get(agreeing.size() - 1));
        List<Pooled> others = pieces.subList(0, last).stream()
                .filter(piece -> !agreeing.contains(piece))
                .toList();
        return new Hindsight(
                origin,
                pieces.get(last).startMs(),
                failing(others, origin, yardstick),
                List.copyOf(pieces.subList(last + 1, pieces.size())));
    }

    /** What clearly differs from a baseline in each of some pieces. */
    static List<Sighting> failing(List<Pooled> pieces, Pooled base, Yardstick yardstick) {
        return pieces.stream()
                .flatMap(piece -> clearest(piece, base, yardstick).stream())
                .filter(one -> one.reaches(Sighting.Grade.BAD))
                .toList();
    }

    /** If the run has returned to how it began, and was so for long enough, what lay between is the fault. */
    private static Optional<List<Pooled>> likeBothEnds(List<Pooled> pieces, Yardstick yardstick) {
        Pooled first = pieces.get(0);
        Pooled last = pieces.get(pieces.size() - 1);
        if (pieces.size() <= LASTING || clearest(last, first, yardstick).isPresent()) {
            return Optional.empty();
        }
        List<Pooled> unlike = failing(pieces, first.plus(last), yardstick).stream()
                .map(one -> one.span().seen())
                .toList();
        return Optional.of(
                        pieces.stream().filter(piece -> !unlike.contains(piece)).toList())
                .filter(like -> like.size() > LASTING);
    }

    /** Takes out the worst piece, one at a time, as long as it is suspect and most are left. */
    private static List<Pooled> withoutOutliers(List<Pooled> pieces, Yardstick yardstick) {
        List<Pooled> kept = new ArrayList<>(pieces);
        while (2 * (kept.size() - 1) > pieces.size()) {
            Optional<Sighting> worst = worstOf(kept, yardstick);
            if (worst.isEmpty()) {
                break;
            }
            kept.remove(worst.get().span().seen());
        }
        return kept;
    }

    private static Optional<Sighting> worstOf(List<Pooled> pieces, Yardstick yardstick) {
        return pieces.stream()
                .filter(unused -> pieces.size() > 1)
                .flatMap(piece ->
                        clearest(
                                piece,
                                Pooled.sum(pieces.stream()
                                        .filter(other -> !other.equals(piece))
                                        .toList()),
                                yardstick)
                                .stream())
                .max(Comparator.comparingDouble(one -> one.deviation().sigmas()));
    }

    /** The pieces before the clearest step, if there is one after at least so many. */
    private static Optional<List<Pooled>> beforeStep(List<Pooled> pieces, int least, Yardstick yardstick) {
        return IntStream.range(least, pieces.size())
                .boxed()
                .flatMap(edge -> clearest(
                        Pooled.sum(pieces.subList(edge, pieces.size())), Pooled.sum(pieces.subList(0, edge)), yardstick)
                        .stream())
                .filter(one -> one.reaches(Sighting.Grade.BAD))
                .max(Comparator.comparingDouble(one -> one.deviation().sigmas()))
                .map(step -> pieces.stream()
                        .filter(piece -> piece.startMs() < step.span().beganMs())
                        .toList())
                .filter(before -> !before.isEmpty());
    }

    private static Optional<Sighting> clearest(Pooled seen, Pooled base, Yardstick yardstick) {
        return yardstick.steps(new RecentWindows.Span(seen), base).stream()
                .filter(one -> one.reaches(Sighting.Grade.SUSPECT))
                .min(Sighting.ORDER);
    }
}
