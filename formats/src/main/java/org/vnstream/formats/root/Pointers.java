package org.vnstream.formats.root;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.vnstream.formats.binary.FileFault;

/** Follows the pointers in a record. An object or a class name is written once, and later named by its offset. */
final class Pointers {
    private static final int NEW_CLASS = -1;

    private final Bytes in;
    private final int origin;
    private final Function<String, @Nullable Object> reader;
    private final Map<Integer, Optional<Object>> objects = new HashMap<>();
    private int depth;

    /** The reader is given the name of a class with the cursor on an object of it. It returns null to pass over it. */
    Pointers(Bytes in, Key key, Function<String, @Nullable Object> reader) {
        this.in = in;
        this.reader = reader;
        origin = key.length() + 2;
    }

    @Nullable
    Object next() {
        int at = in.position();
        int word = in.int32();
        if (word == 0) {
            return null;
        }
        boolean inPlace = (word & 0xc000_0000) == Bytes.BYTE_COUNT;
        // Some writers put a length before an offset too.
        int tag = inPlace ? in.int32() : word;
        in.skip(inPlace ? word - Bytes.BYTE_COUNT - 4L : 0);
        int end = in.position();
        Object object = tag == 0 ? null : objectAt(inPlace && tag < 0 ? at : tag - origin);
        in.moveTo(end);
        return object;
    }

    private @Nullable Object objectAt(int position) {
        Optional<Object> known = objects.get(position);
        if (known == null) {
            if (++depth > Catalogue.MAX_DEPTH) {
                throw new FileFault("objects are nested deeper than the limit of " + Catalogue.MAX_DEPTH);
            }
            in.moveTo(position + 4L);
            known = Optional.ofNullable(reader.apply(className()));
            objects.put(position, known);
            depth--;
        }
        return known.orElse(null);
    }

    private String className() {
        int tag = in.int32();
        if (tag == NEW_CLASS) {
            return in.zeroEndedString();
        }
        int back = in.position();
        in.moveTo((tag & 0x7fff_ffffL) - origin);
        if (tag >= 0 || in.int32() != NEW_CLASS) {
            throw new FileFault("an object has no class");
        }
        String name = in.zeroEndedString();
        in.moveTo(back);
        return name;
    }

    /** A TObjArray, with null where it has nothing of this type. */
    <T> List<@Nullable T> array(Class<T> type) {
        Bytes.Header header = in.header();
        in.skipTObject();
        in.string();
        int size = in.int32();
        in.skip(4);
        List<@Nullable T> items = new ArrayList<>();
        for (int i = 0; i < size; i++) {
            Object item = next();
            items.add(type.isInstance(item) ? type.cast(item) : null);
        }
        in.leave(header);
        return items;
    }

    /** The objects of a TObjArray that are of this type. */
    <T> List<T> present(Class<T> type) {
        List<T> items = new ArrayList<>();
        for (T item : array(type)) {
            if (item != null) {
                items.add(item);
            }
        }
        return items;
    }
}
