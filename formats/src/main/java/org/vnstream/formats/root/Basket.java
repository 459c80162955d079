package org.vnstream.formats.root;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;
import org.vnstream.formats.binary.FileFault;

/** The bytes of some entries of one branch. */
final class Basket {
    /** The bit of ROOT's IO features by which a basket has its entries' sizes in place of their offsets, or neither. */
    private static final int NO_OFFSETS = 1;

    private final ByteBuffer data;
    private final int entries;
    private final int @Nullable [] starts;

    private record Header(int version, int features, int entries, int last, int flag) {
        static Header read(Bytes in) {
            int version = in.int16();
            in.skip(4);
            int features = in.int32() < 0 ? in.int8() : 0;
            Header header = new Header(version, features, in.int32(), in.int32(), in.int8());
            if (header.entries < 0) {
                throw new FileFault("a basket has a negative number of entries");
            }
            return header;
        }
    }

    private Basket(ByteBuffer data, int entries, int @Nullable [] starts) {
        this.data = data;
        this.entries = entries;
        this.starts = starts;
        for (int i = 0; starts != null && i < entries; i++) {
            if (starts[i] < 0 || starts[i] > starts[i + 1]) {
                throw new FileFault("the offsets of a basket's entries are out of order");
            }
        }
    }

    /** From a record of its own, which was found at this position. */
    static Basket read(byte[] record, long position) {
        Bytes in = new Bytes(record);
        Key key = Key.read(in);
        if (!key.type().equals("TBasket") || key.position() != position || key.bytes() != record.length) {
            throw new FileFault("there is no basket at byte " + position + ", where the tree has one");
        }
        Header header = Header.read(in);
        byte[] content = Storage.content(key, record);
        Bytes body = new Bytes(content);
        ByteBuffer data = body.slice((long) header.last - key.length());
        int[] starts = null;
        if (data.limit() < content.length) {
            starts = starts(body, header, key, (header.features & NO_OFFSETS) != 0, -1);
        }
        return new Basket(data, header.entries, starts);
    }

    /** From within a tree's record. Null if only its header is there. */
    static @Nullable Basket readKept(Bytes in) {
        Key key = Key.read(in);
        Header header = Header.read(in);
        int flag = header.flag % 80;
        int[] starts = null;
        if (header.flag < 80 && flag != 0 && flag % 10 != 2 && header.entries > 0) {
            starts = starts(in, header, key, false, flag > 20 && flag < 40 ? 0xff_ffff : -1);
            in.skip(flag > 40 ? 4L * in.int32() : 0); // displacements
        }
        if ((flag != 1 && flag <= 10) || header.entries == 0) {
            return null;
        }
        in.skip(header.version > 1 ? 0 : 4);
        in.skip(key.length());
        return new Basket(in.slice((long) header.last - key.length()), header.entries, starts);
    }

    private static int[] starts(Bytes in, Header header, Key key, boolean sizes, int mask) {
        ByteBuffer table = in.slice(4L * in.int32());
        if (table.limit() / 4 < header.entries) {
            throw new FileFault("a basket has fewer offsets than entries");
        }
        int[] starts = new int[header.entries + 1];
        for (int i = sizes ? 1 : 0; i < header.entries; i++) {
            starts[i] = (table.getInt(4 * i) & mask) + (sizes ? starts[i - 1] : -key.length());
        }
        starts[header.entries] = header.last - key.length();
        return starts;
    }

    ByteBuffer data() {
        return data;
    }

    int entries() {
        return entries;
    }

    /** Where each entry starts, and last where the data end. Null if the basket has no table of offsets. */
    int @Nullable [] starts() {
        return starts;
    }
}
