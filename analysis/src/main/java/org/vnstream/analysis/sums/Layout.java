package org.vnstream.analysis.sums;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.vnstream.estimator.ensemble.Comoments;
import org.vnstream.schemas.VnstreamException;

/**
 * What one observable keeps in each of its bins, and how that merges. Stretches are handed out in the order asked.
 * They are stored under the name, so any change to them needs a new version and a {@link Migration}.
 */
public final class Layout {
    /** Rewrites what an earlier version stored. */
    public interface Migration {
        double[] apply(double[] old);
    }

    private final String name;
    private final List<Migration> migrations;
    private final List<Comoments> comoments = new ArrayList<>();
    private final BitSet additive = new BitSet();
    private int size;

    /** The version is 1, and rises with each migration: the first of them leads from 1 to 2. */
    public Layout(String name, Migration... migrations) {
        this.name = name;
        this.migrations = List.of(migrations);
    }

    /** The offset of numbers that merge by adding. */
    public int counters(int count) {
        additive.set(size, size + count);
        size += count;
        return size - count;
    }

    public Comoments comoments(int dimension) {
        Comoments view = new Comoments(size, dimension);
        comoments.add(view);
        size += view.size();
        return view;
    }

    public String name() {
        return name;
    }

    public int size() {
        return size;
    }

    int version() {
        return 1 + migrations.size();
    }

    /** A stored bin of any version, in today's form. */
    double[] migrate(int version, double[] stored) {
        if (version < 1 || version > version()) {
            throw new VnstreamException(
                    "the stored sums of " + name + " have version " + version + ", from a newer vnstream");
        }
        double[] bin = stored;
        for (Migration migration : migrations.subList(version - 1, migrations.size())) {
            bin = migration.apply(bin);
        }
        if (bin.length != size) {
            throw new VnstreamException("the stored sums of %s have %d numbers, and these settings take %d"
                    .formatted(name, bin.length, size));
        }
        return bin;
    }

    public void merge(double[] into, double[] from) {
        for (int start = additive.nextSetBit(0); start >= 0; ) {
            int end = additive.nextClearBit(start);
            for (int i = start; i < end; i++) {
                into[i] += from[i];
            }
            start = additive.nextSetBit(end);
        }
        for (Comoments view : comoments) {
            view.merge(into, from);
        }
    }
}
