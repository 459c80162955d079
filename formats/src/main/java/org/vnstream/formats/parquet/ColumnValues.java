package org.vnstream.formats.parquet;

import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.apache.parquet.column.values.ValuesReader;
import org.apache.parquet.format.RowGroup;
import org.jspecify.annotations.Nullable;
import org.vnstream.formats.binary.FileFault;
import org.vnstream.formats.binary.LeafReader;
import org.vnstream.formats.columns.Values;

/** The values of one column of a Parquet file, a row at a time and forwards only. A missing number is NaN. */
final class ColumnValues extends LeafReader {
    private final Iterator<RowGroup> groups;
    private final Function<RowGroup, Pages> opener;
    private final ValueType type;
    private final ParquetFile.Way way;

    private @Nullable Pages pages;
    private long rowsLeft;
    private Pages.@Nullable Page page;
    private int valuesLeft;

    // The row in hand.
    private long row = -1;
    private final Values numbers = new Values();
    private boolean missing;
    private long whole;
    private String text = "";

    ColumnValues(List<RowGroup> groups, Function<RowGroup, Pages> opener, ValueType type, ParquetFile.Way way) {
        this.groups = groups.iterator();
        this.opener = opener;
        this.type = type;
        this.way = way;
    }

    @Override
    public void read(long entry, Values into) {
        seek(entry);
        int at = grow(into, numbers.size());
        System.arraycopy(numbers.array(), 0, into.array(), at, numbers.size());
    }

    @Override
    public long whole(long entry) {
        if (isBlank(entry)) {
            throw new FileFault("the value is missing");
        }
        return type.whole() != null ? whole : super.whole(entry);
    }

    @Override
    public String text(long entry) {
        return type.isText() && !isBlank(entry) ? text : super.text(entry);
    }

    @Override
    public boolean isBlank(long entry) {
        seek(entry);
        return missing;
    }

    private void seek(long entry) {
        try {
            for (; row < entry; row++) {
                readRow();
            }
        } catch (FileFault e) {
            throw e;
        } catch (IOException | RuntimeException e) {
            // The decoders fail in many ways on what is broken.
            throw new FileFault("a page is corrupt, and cannot be decoded", e);
        }
    }

    private void readRow() throws IOException {
        boolean startsGroup = rowsLeft == 0;
        while (rowsLeft == 0) {
            RowGroup group = groups.next();
            rowsLeft = group.num_rows;
            pages = rowsLeft == 0 ? null : opener.apply(group);
        }
        rowsLeft--;
        numbers.clear();
        if (way.lists() == 0) {
            requireRows(nextValue());
            readSingle(Objects.requireNonNull(page));
        } else {
            // The first value of any other row has been moved to, to see that the row before had ended.
            requireRows(!startsGroup
                    || (nextValue() && Objects.requireNonNull(page).repeats().next() == 0));
            requireRows(readList() == (rowsLeft > 0));
        }
        requireRows(rowsLeft > 0
                || (valuesLeft == 0 && !Objects.requireNonNull(pages).hasNext()));
    }

    private void readSingle(Pages.Page from) {
        missing = from.defined().next() < way.defined();
        if (missing) {
            numbers.add(Double.NaN);
        } else if (type.whole() != null) {
            whole = type.whole().applyAsLong(from.values());
            numbers.add(type.asNumber(whole));
        } else if (type.number() != null) {
            numbers.add(type.number().applyAsDouble(from.values()));
        } else {
            text = from.values().readBytes().toStringUsingUTF8();
        }
    }

    /** Returns whether another row follows in this group. */
    private boolean readList() throws IOException {
        do {
            readAlike(Objects.requireNonNull(page));
            if (!nextValue()) {
                return false;
            }
        } while (Objects.requireNonNull(page).repeats().next() > 0);
        return true;
    }

    /** Reads the value that has been moved to, and those after it in the list that are there or missing as it is. */
    private void readAlike(Pages.Page from) {
        int level = from.defined().next();
        int more = valuesLeft == 0 || from.repeats().peek() == 0
                ? 0
                : (int) Math.min(
                        valuesLeft,
                        Math.min(from.repeats().run(), from.defined().run()));
        from.repeats().skip(more);
        from.defined().skip(more);
        valuesLeft -= more;
        if (level < way.defined()) {
            addMissing(numbers, level < way.inList() ? 0 : 1L + more);
            return;
        }
        int at = grow(numbers, 1L + more);
        double[] into = numbers.array();
        ToDoubleFunction<ValuesReader> number = Objects.requireNonNull(type.number());
        ValuesReader values = from.values();
        for (int i = at; i <= at + more; i++) {
            into[i] = number.applyAsDouble(values);
        }
    }

    /** Moves to the next value of the group, if it has one. */
    private boolean nextValue() throws IOException {
        if (valuesLeft == 0) {
            page = null;
            if (!Objects.requireNonNull(pages).hasNext()) {
                return false;
            }
            page = pages.next(this);
            valuesLeft = page.count();
        }
        valuesLeft--;
        return true;
    }

    private static void requireRows(boolean fit) {
        if (!fit) {
            throw new FileFault("it is corrupt: its values do not make up the rows of their group");
        }
    }
}
