package org.vnstream.formats.root;

import java.nio.ByteBuffer;
import org.vnstream.formats.binary.FileFault;

/** A cursor over big-endian bytes that checks every length before it moves or allocates. */
final class Bytes {
    /** Marks the length with which ROOT opens an object. */
    static final int BYTE_COUNT = 0x4000_0000;

    private static final int REFERENCED = 1 << 4;

    private final ByteBuffer buffer;

    /** The version of an object, and where it ends. */
    record Header(int version, int end) {}

    /** What a TNamed holds. */
    record Named(String name, String title) {}

    Bytes(byte[] bytes) {
        this(ByteBuffer.wrap(bytes));
    }

    Bytes(ByteBuffer buffer) {
        this.buffer = buffer;
    }

    int position() {
        return buffer.position();
    }

    void moveTo(long position) {
        if (position < 0 || position > buffer.limit()) {
            throw new FileFault("an offset points outside its record");
        }
        buffer.position((int) position);
    }

    void skip(long count) {
        require(count);
        buffer.position(position() + (int) count);
    }

    /** The next bytes, without a copy. */
    ByteBuffer slice(long count) {
        int from = position();
        skip(count);
        return buffer.slice(from, (int) count);
    }

    private ByteBuffer require(long count) {
        if (count < 0 || count > buffer.remaining()) {
            throw new FileFault("a length of " + count + " does not fit its record");
        }
        return buffer;
    }

    int int8() {
        return require(1).get() & 0xff;
    }

    int int16() {
        return require(2).getShort();
    }

    int int32() {
        return require(4).getInt();
    }

    long int64() {
        return require(8).getLong();
    }

    /** An offset into the file, which has 64 bits in records that lie beyond 2 GB. */
    long offset(boolean wide) {
        return wide ? int64() : int32();
    }

    String string() {
        int length = int8();
        return text(length == 255 ? int32() : length);
    }

    String zeroEndedString() {
        int from = position();
        int length = 0;
        while (int8() != 0) {
            length++;
        }
        moveTo(from);
        String text = text(length);
        skip(1);
        return text;
    }

    /** Names end up on a terminal, so they lose their control characters. */
    private String text(int length) {
        require(length);
        char[] letters = new char[length];
        for (int i = 0; i < length; i++) {
            char letter = (char) int8();
            letters[i] = Character.isISOControl(letter) ? '?' : letter;
        }
        return new String(letters);
    }

    Header header() {
        int count = int32();
        if ((count & 0xc000_0000) != BYTE_COUNT) {
            throw new FileFault("an object does not start with its length");
        }
        require(count - BYTE_COUNT);
        int end = position() + count - BYTE_COUNT;
        return new Header(int16(), end);
    }

    void skipObject() {
        leave(header());
    }

    /** Passes over what is left of an object. */
    void leave(Header header) {
        skip(header.end() - position());
    }

    void skipTObject() {
        skip((int16() & 0x4000) == 0 ? 4 : 8);
        skip((int32() & REFERENCED) == 0 ? 0 : 2);
    }

    Named named() {
        Header header = header();
        skipTObject();
        Named named = new Named(string(), string());
        leave(header);
        return named;
    }
}
