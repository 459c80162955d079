package org.vnstream.formats.rntuple;

import com.dynatrace.hash4j.hashing.Hashing;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.vnstream.formats.binary.Compression;
import org.vnstream.formats.binary.FileBytes;
import org.vnstream.formats.binary.FileFault;
import org.vnstream.formats.binary.PageBudget;

/** A cursor over a part of an envelope, which is little-endian. It checks every length before it moves or allocates. */
final class Frame {
    static final int HEADER = 1;
    static final int FOOTER = 2;
    static final int PAGE_LIST = 3;

    private final ByteBuffer in;

    /** The length of a list, or the checksum of an envelope. */
    private final long label;

    /** Where some bytes are in the file. */
    record Locator(long offset, long size) {}

    private Frame(ByteBuffer in, long label) {
        this.in = in.order(ByteOrder.LITTLE_ENDIAN);
        this.label = label;
    }

    /** The payload of an envelope, whose type, length and checksum are checked. */
    static Frame envelope(FileBytes file, Locator place, long length, int type) {
        String name = type == HEADER ? "header" : type == FOOTER ? "footer" : "list of pages";
        if (length < 2 * Long.BYTES) {
            throw new FileFault("its " + name + " is too short");
        }
        byte[] bytes = file.read(place.offset, place.size);
        bytes = bytes.length == length
                ? bytes
                : Compression.expand(bytes, 0, bytes.length, PageBudget.forRecord(length));
        ByteBuffer whole = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        int end = bytes.length - Long.BYTES;
        if (whole.getLong(0) != ((length << 16) | type) || whole.getLong(end) != hash(bytes, 0, end)) {
            throw new FileFault("its " + name + " is corrupt: the checksum does not match");
        }
        return new Frame(whole.slice(Long.BYTES, end - Long.BYTES), whole.getLong(end));
    }

    static long hash(byte[] bytes, int from, int length) {
        return Hashing.xxh3_64().hashBytesToLong(bytes, from, length);
    }

    /** The checksum of an envelope. */
    long checksum() {
        return label;
    }

    /** The items of a list. */
    int items() {
        return (int) label;
    }

    /** Another cursor at the same place. */
    Frame copy() {
        return new Frame(in.slice(), label);
    }

    boolean isAtEnd() {
        return !in.hasRemaining();
    }

    /** The next frame, which is a record. This cursor moves past all of it, since later versions may add to it. */
    Frame record() {
        return new Frame(take(int64() - Long.BYTES), 0);
    }

    /** The same for a list. */
    Frame list() {
        long size = -int64();
        int items = int32();
        if (items < 0) {
            throw new FileFault("a list has a negative length");
        }
        return new Frame(take(size - Long.BYTES - Integer.BYTES), items);
    }

    /** The next frame, which is a list of records. */
    List<Frame> records() {
        Frame list = list();
        List<Frame> records = new ArrayList<>();
        while (records.size() < list.items()) {
            records.add(list.record());
        }
        return records;
    }

    /** No feature is defined yet, and a reader must refuse those that it does not know. */
    void requireNoFeatures() {
        if (int64() != 0) {
            throw new FileFault("it uses a feature of a newer format, which is not read");
        }
    }

    Locator locator() {
        int size = int32();
        if (size >= 0) {
            return new Locator(int64(), size);
        }
        if (-size >> 24 != 1) {
            throw new FileFault("its pages are not in this file");
        }
        long large = int64();
        return new Locator(int64(), large);
    }

    String string() {
        return StandardCharsets.UTF_8.decode(take(int32())).toString();
    }

    int uint16() {
        return require(Short.BYTES).getShort() & 0xffff;
    }

    int int32() {
        return require(Integer.BYTES).getInt();
    }

    long int64() {
        return require(Long.BYTES).getLong();
    }

    private ByteBuffer take(long count) {
        ByteBuffer part = require(count).slice(in.position(), (int) count);
        in.position(in.position() + (int) count);
        return part;
    }

    private ByteBuffer require(long count) {
        if (count < 0 || count > in.remaining()) {
            throw new FileFault("a length of " + count + " does not fit its frame");
        }
        return in;
    }
}
