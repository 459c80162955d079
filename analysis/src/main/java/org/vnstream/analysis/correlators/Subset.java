package org.vnstream.analysis.correlators;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.vnstream.estimator.Harmonic;
import org.vnstream.estimator.InnerProduct;

/** Some of an event's {@link Tracks}, and sums over them. It is valid until the next event. */
public final class Subset {
    private final Tracks tracks;

    private final int[] flags;
    /** Ascending. */
    private final int[] members;

    private final int size;

    /** The flags as a row for inner products. */
    private double[] mask = {};

    private final @Nullable Complex[] totals = new Complex[Harmonic.MAX_ORDER + 1];
    private final Map<Subset, Subset> overlaps = new HashMap<>();

    private final Map<Slots, List<List<Complex>>> binned = new HashMap<>();

    Subset(Tracks tracks, int[] flags) {
        this.tracks = tracks;
        this.flags = flags;
        members = new int[flags.length];
        int count = 0;
        for (int i = 0; i < flags.length; i++) {
            members[count] = i;
            count += flags[i];
        }
        size = count;
    }

    public int size() {
        return size;
    }

    /** Q_n = Σ h_n. */
    public Complex sum(int n) {
        Complex known = totals[n];
        if (known == null) {
            known = new Complex(
                    InnerProduct.of(mask(), tracks.real(n), flags.length),
                    InnerProduct.of(mask(), tracks.imaginary(n), flags.length));
            totals[n] = known;
        }
        return known;
    }

    /** Q_n in each bin. */
    public List<Complex> sums(int n, Slots bins) {
        if (bins.equals(Slots.ONE)) {
            return List.of(sum(n));
        }
        List<List<Complex>> byOrder =
                binned.computeIfAbsent(bins, unused -> new ArrayList<>(Collections.nCopies(totals.length, List.of())));
        if (byOrder.get(n).isEmpty()) {
            byOrder.set(n, add(n, bins));
        }
        return byOrder.get(n);
    }

    private List<Complex> add(int n, Slots bins) {
        double[] re = tracks.real(n);
        double[] im = tracks.imaginary(n);
        double[] sums = new double[2 * bins.count + 2];
        for (int k = 0; k < size; k++) {
            int i = members[k];
            int at = 2 * bins.of(i);
            sums[at] += re[i];
            sums[at + 1] += im[i];
        }
        return vectors(sums, bins);
    }

    /** In each bin, Σ h_m h_n over single tracks. A negative n stands for the conjugate. */
    public List<Complex> products(int m, int n, Slots bins) {
        if (bins.equals(Slots.ONE) && Math.abs(n) == m) {
            Powers powers = tracks.powers(m);
            return List.of(n < 0 ? new Complex(powers.normTimes(mask()), 0) : powers.squareTimes(mask()));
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
        return vectors(sums, bins);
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
            int[] both = new int[flags.length];
            for (int i = 0; i < both.length; i++) {
                both[i] = flags[i] & other.flags[i];
            }
            known = new Subset(tracks, both);
            overlaps.put(other, known);
            other.overlaps.put(this, known);
        }
        return known;
    }

    private double[] mask() {
        if (mask.length < flags.length) {
            mask = new double[flags.length];
            for (int k = 0; k < size; k++) {
                mask[members[k]] = 1;
            }
        }
        return mask;
    }

    private static List<Complex> vectors(double[] parts, Slots bins) {
        List<Complex> vectors = new ArrayList<>(bins.count);
        for (int bin = 0; bin < bins.count; bin++) {
            vectors.add(new Complex(parts[2 * bin], parts[2 * bin + 1]));
        }
        return vectors;
    }
}
