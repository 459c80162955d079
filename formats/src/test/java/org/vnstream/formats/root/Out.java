package org.vnstream.formats.root;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Big-endian bytes, with objects written as ROOT streams them. */
final class Out {
    private final Map<String, Integer> classes = new HashMap<>();
    private final Map<Object, Integer> objects = new HashMap<>();
    private final int origin;
    private ByteBuffer buffer = ByteBuffer.allocate(256);

    /** The bytes follow a key of this length. */
    Out(int keyLength) {
        origin = keyLength + 2;
    }

    int size() {
        return buffer.position();
    }

    byte[] toBytes() {
        return Arrays.copyOf(buffer.array(), size());
    }

    private ByteBuffer room(int count) {
        if (buffer.remaining() < count) {
            buffer = ByteBuffer.allocate(2 * (size() + count)).put(buffer.flip());
        }
        return buffer;
    }

    Out number(long value, int size) {
        for (int shift = 8 * size - 8; shift >= 0; shift -= 8) {
            room(1).put((byte) (value >> shift));
        }
        return this;
    }

    Out ints(long... values) {
        Arrays.stream(values).forEach(value -> number(value, 4));
        return this;
    }

    Out bytes(byte[] bytes) {
        room(bytes.length).put(bytes);
        return this;
    }

    Out zeros(int count) {
        return bytes(new byte[count]);
    }

    Out strings(String... texts) {
        for (String text : texts) {
            number(text.length(), 1).bytes(text.getBytes(StandardCharsets.ISO_8859_1));
        }
        return this;
    }

    private Out counted(Runnable content) {
        int at = size();
        zeros(4);
        content.run();
        buffer.putInt(at, Bytes.BYTE_COUNT | (size() - at - 4));
        return this;
    }

    Out object(int version, Runnable content) {
        return counted(() -> {
            number(version, 2);
            content.run();
        });
    }

    Out base() {
        return number(1, 2).ints(0, 0x0300_0000);
    }

    Out named(String name, String title) {
        return object(1, () -> base().strings(name, title));
    }

    /** The object, or its offset if it has been written before. */
    Out pointer(String type, Object identity, Runnable content) {
        Integer earlier = objects.putIfAbsent(identity, size() + origin);
        return earlier != null
                ? ints(earlier)
                : counted(() -> {
                    Integer known = classes.putIfAbsent(type, size() + origin);
                    if (known != null) {
                        ints(known | 0x8000_0000L);
                    } else {
                        ints(-1).bytes(type.getBytes(StandardCharsets.ISO_8859_1))
                                .zeros(1);
                    }
                    content.run();
                });
    }

    <T> Out array(List<T> items, Consumer<T> writer) {
        return object(3, () -> {
            base().strings("").ints(items.size(), 0);
            items.forEach(writer);
        });
    }
}
