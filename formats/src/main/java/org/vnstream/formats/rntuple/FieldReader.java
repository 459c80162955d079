package org.vnstream.formats.rntuple;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.vnstream.formats.binary.FileFault;
import org.vnstream.formats.binary.LeafReader;
import org.vnstream.formats.columns.Values;

/** The values of one field of an RNTuple, found through the arrays, lists and optional values that it lies in. */
final class FieldReader extends LeafReader {
    private static final int LONGEST_TEXT = 1 << 16;

    private final Clusters clusters;
    private final Level[] levels;
    private final Elements values;
    private final Content content;
    private Clusters.@Nullable Cluster cluster;

    /** What the innermost column is read as. */
    enum Content {
        NUMBERS,
        /** It holds offsets, whose differences are the lengths of another field's lists. */
        LENGTHS,
        /** It holds bytes, and the last level is the list of them. */
        TEXT
    }

    /**
     * An array, if it has no offsets, or else a list.
     *
     * @param optional whether it is a list of one item or none, which stands for a value that may be missing
     * @param length that of an array; for an optional value, the NaNs that stand in for a missing one
     */
    record Level(@Nullable Elements offsets, boolean optional, long length) {}

    FieldReader(Clusters clusters, List<Level> levels, Elements values, Content content) {
        this.clusters = clusters;
        this.levels = levels.toArray(Level[]::new);
        this.values = values;
        this.content = content;
    }

    /** The place of an entry in its cluster, which it takes in hand. */
    private long seek(long entry) {
        if (cluster == null || !cluster.holds(entry)) {
            Clusters.Cluster found = clusters.of(entry);
            for (Level level : levels) {
                if (level.offsets != null) {
                    level.offsets.enter(found);
                }
            }
            values.enter(found);
            cluster = found;
        }
        return entry - cluster.first();
    }

    @Override
    public void read(long entry, Values into) {
        long place = seek(entry);
        read(0, place, place + 1, into);
    }

    private void read(int depth, long from, long to, Values into) {
        if (depth == levels.length) {
            readValues(from, to, into);
            return;
        }
        Level level = levels[depth];
        Elements offsets = level.offsets;
        if (offsets == null) {
            read(depth + 1, from * level.length, to * level.length, into);
            return;
        }
        offsets.requireWithin(from, to);
        if (!level.optional) {
            read(depth + 1, offsets.start(from), offsets.start(to), into);
            return;
        }
        for (long i = from; i < to; i++) {
            long start = offsets.start(i);
            if (offsets.whole(i) == start) {
                addMissing(into, level.length);
            } else {
                read(depth + 1, start, start + 1, into);
            }
        }
    }

    private void readValues(long from, long to, Values into) {
        if (content != Content.LENGTHS) {
            values.read(from, to, into);
            return;
        }
        values.requireWithin(from, to);
        int at = grow(into, to - from);
        for (long i = from; i < to; i++) {
            long start = values.start(i);
            into.array()[at++] = (double) (values.whole(i) - start);
        }
    }

    /** For a field of one value: its place below the optional levels, or -1 if it is missing. */
    private long single(long entry) {
        long place = seek(entry);
        for (Level level : levels) {
            if (level.optional && level.offsets != null) {
                long start = level.offsets.start(place);
                if (level.offsets.whole(place) == start) {
                    return -1;
                }
                place = start;
            }
        }
        return place;
    }

    @Override
    public boolean isBlank(long entry) {
        return single(entry) < 0;
    }

    @Override
    public long whole(long entry) {
        long place = single(entry);
        return place >= 0 && content == Content.NUMBERS && values.isWhole() ? values.whole(place) : super.whole(entry);
    }

    @Override
    public String text(long entry) {
        if (content != Content.TEXT || isBlank(entry)) {
            return super.text(entry);
        }
        Elements offsets = Objects.requireNonNull(levels[levels.length - 1].offsets);
        long place = single(entry);
        long from = offsets.start(place);
        long to = offsets.whole(place);
        values.requireWithin(from, to);
        if (to - from > LONGEST_TEXT) {
            throw new FileFault("a text is longer than the limit of " + LONGEST_TEXT + " bytes");
        }
        byte[] bytes = new byte[(int) (to - from)];
        for (int i = 0; i < bytes.length; i++) {
            bytes[i] = (byte) values.whole(from + i);
        }
        return new String(bytes, StandardCharsets.UTF_8);
    }
}
