package org.vnstream.monitor.checks;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.state.WatchStretch;
import org.vnstream.monitor.watches.Vectors;

/**
 * What one check keeps of some windows that follow each other. Times are in ms.
 *
 * @param windows how many they are. Small windows that were judged together count as one
 * @param sums as {@link Watch#observe} gives them
 * @param acceptances their events by {@link DeclaredMaps#inForceAt}
 */
@SuppressWarnings("ArrayRecordComponent") // Two are equal only if they are the same.
record Pooled(long startMs, long endMs, double windows, double[] sums, Map<Long, Double> acceptances) {
    static final Pooled NONE = new Pooled(Long.MAX_VALUE, Long.MIN_VALUE, 0, Vectors.NONE, Map.of());

    /** An acceptance that has faded to this share of the events is forgotten. */
    private static final double FADED = 1e-3;

    /** One window. */
    static Pooled of(long startMs, long endMs, double[] sums, long acceptance) {
        return new Pooled(startMs, endMs, 1, sums, Map.of(acceptance, Math.max(1, Vectors.at(sums, 0))));
    }

    static Pooled of(@Nullable WatchStretch stored) {
        if (stored == null) {
            return NONE;
        }
        Map<Long, Double> acceptances = new TreeMap<>();
        stored.getAcceptances().forEach((from, events) -> acceptances.put(Long.valueOf(from), events));
        return new Pooled(
                stored.getStartMs(),
                stored.getEndMs(),
                stored.getWindows(),
                Vectors.decode(stored.getSums()),
                acceptances);
    }

    static Pooled sum(List<Pooled> parts) {
        return parts.stream().reduce(NONE, Pooled::plus);
    }

    WatchStretch stored() {
        Map<String, Double> byText = new TreeMap<>();
        acceptances.forEach((from, events) -> byText.put(from.toString(), events));
        return new WatchStretch(startMs, endMs, windows, Vectors.encode(sums), byText);
    }

    @Nullable
    WatchStretch storedUnlessEmpty() {
        return isEmpty() ? null : stored();
    }

    boolean isEmpty() {
        return windows == 0;
    }

    double events() {
        return Vectors.at(sums, 0);
    }

    Pooled plus(Pooled other) {
        return isEmpty() ? other : other.isEmpty() ? this : fadedPlus(1, other);
    }

    /** These windows times a factor, and the others. */
    Pooled fadedPlus(double factor, Pooled other) {
        Map<Long, Double> both = new TreeMap<>(other.acceptances);
        acceptances.forEach((from, events) -> both.merge(from, factor * events, Double::sum));
        double most = Collections.max(both.values());
        both.values().removeIf(events -> events < FADED * most);
        return new Pooled(
                Math.min(startMs, other.startMs),
                Math.max(endMs, other.endMs),
                factor * windows + other.windows,
                Vectors.plus(factor, sums, other.sums),
                both);
    }

    Pooled asOneWindow() {
        return new Pooled(startMs, endMs, 1, sums, acceptances);
    }
}
