package org.vnstream.analysis.correlators;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.vnstream.estimator.Harmonic;

/** Some of an event's {@link Tracks}, and sums over them. It is valid until the next event. */
public final class Subset {
    /** The numbers that one pass adds up for a bin. */
    private static final int STRIDE = 8;

    private final Tracks tracks;

    /** 1 for a member and 0 for any other track. */
    private final double[] mask;

    private final int size;

    /** The first {@code size} of these, ascending. */
    private final int[] members;

    private final @Nullable OwnProducts[] own = new OwnProducts[Harmonic.MAX_ORDER + 1];
    private final IdentityHashMap<Subset, Subset> overlaps = new IdentityHashMap<>(4);
    private final IdentityHashMap<Slots, Map<Integer, List<Complex>>> binned = new IdentityHashMap<>(4);

    Subset(Tracks tracks, double[] mask, int[] members, int size) {
        this.tracks = tracks;
        this.members = members;
        this.mask = mask;
        this.size = size;
    }

    public int size() {
        return size;
    }

    /** Q_n = Σ h_n. */
    public Complex sum(int n) {
        return own(n).a();
    }

    OwnProducts own(int n) {
        OwnProducts known = own[n];
        if (known == null) {
            known = OwnProducts.of(tracks, mask, n, n);
            own[n] = known;
        }
        return known;
    }

    /** Q_n in each bin. */
    public List<Complex> sums(int n, Slots bins) {
        if (bins.equals(Slots.ONE)) {
            return List.of(sum(n));
        }
        Map<Integer, List<Complex>> byOrder = binned.computeIfAbsent(bins, unused -> new HashMap<>());
        if (!byOrder.containsKey(n)) {
            List<Integer> group = tracks.groupOf(n);
            double[] sums = add(group, bins);
            for (int k = 0; k < group.size(); k++) {
                byOrder.put(group.get(k), vectors(sums, 2 * k, STRIDE, bins));
            }
            byOrder.put(0, vectors(sums, 2 * group.size(), STRIDE, bins));
        }
        return Objects.requireNonNull(byOrder.get(n));
    }

    /** Each track waits for the one before it in its bin, so four orders take little longer than one. */
    private double[] add(List<Integer> group, Slots bins) {
        double[] re1 = tracks.real(group.get(0));
        double[] im1 = tracks.imaginary(group.get(0));
        double[] re2 = tracks.real(group.get(1));
        double[] im2 = tracks.imaginary(group.get(1));
        double[] re3 = tracks.real(group.get(2));
        double[] im3 = tracks.imaginary(group.get(2));
        double[] weights = tracks.real(0);
        double[] sums = new double[STRIDE * (bins.count + 1)];
        for (int k = 0; k < size; k++) {
            int i = members[k];
            int at = STRIDE * bins.of(i);
            sums[at + 6] += weights[i];
            sums[at] += re1[i];
            sums[at + 1] += im1[i];
            sums[at + 2] += re2[i];
            sums[at + 3] += im2[i];
            sums[at + 4] += re3[i];
            sums[at + 5] += im3[i];
        }
        return sums;
    }

    /** In each bin, Σ h_m h_n over single tracks. A negative n stands for the conjugate. */
    public List<Complex> products(int m, int n, Slots bins) {
        if (bins.equals(Slots.ONE) && Math.abs(n) == m) {
            return List.of(n < 0 ? own(m).abConjugate() : own(m).ab());
        }
        double[] ax = tracks.real(m);
        double[] ay = tracks.imaginary(m);
        double[] bx = tracks.real(Math.abs(n));
        double[] by = tracks.imaginary(Math.abs(n));
        double sign = n < 0 ? -1 : 1;

        double[] sums = new double[2 * bins.count + 2];
        for (int k = 0; k < size; k++) {
            int i = members[k];
            int at = 2 * bins.of(i);
            sums[at] += ax[i] * bx[i] - sign * ay[i] * by[i];
            sums[at + 1] += ay[i] * bx[i] + sign * ax[i] * by[i];
        }
        return vectors(sums, 0, 2, bins);
    }

    /** Σ h_n h_n over its own pairs of distinct tracks, which estimates V_n². */
    public Complex square(int n) {
        return sum(n).times(sum(n)).plus(-1, products(n, n, Slots.ONE).get(0));
    }

    /** For its tracks in each bin, Σ Re h_n h_n* with every other track of a set, which may overlap it. */
    public double[] pairsWith(Subset other, int n, Slots bins) {
        List<Complex> own = sums(n, bins);
        Subset both = and(other);
        List<Complex> self =
                both.size == 0 ? Collections.nCopies(bins.count, Complex.ZERO) : both.products(n, -n, bins);
        Complex reference = other.sum(n);
        double[] pairs = new double[bins.count];
        for (int bin = 0; bin < pairs.length; bin++) {
            pairs[bin] = own.get(bin).dot(reference) - self.get(bin).re();
        }
        return pairs;
    }

    /** The same over all of its tracks. */
    public double pairsWith(Subset other, int n) {
        return pairsWith(other, n, Slots.ONE)[0];
    }

    /** The tracks that are in both. */
    public Subset and(Subset other) {
        Subset known = equals(other) ? this : overlaps.get(other);
        if (known == null) {
            int[] shared = new int[size];
            int count = 0;
            for (int k = 0; k < size; k++) {
                if (other.mask[members[k]] != 0) {
                    shared[count++] = members[k];
                }
            }
            known = count == size ? this : tracks.listed(shared, count);
            overlaps.put(other, known);
            other.overlaps.put(this, known);
        }
        return known;
    }

    private static List<Complex> vectors(double[] parts, int first, int stride, Slots bins) {
        List<Complex> vectors = new ArrayList<>(bins.count);
        for (int bin = 0; bin < bins.count; bin++) {
            vectors.add(Complex.at(parts, first + stride * bin));
        }
        return vectors;
    }
}
