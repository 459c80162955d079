package org.vnstream.formats.binary;

import java.util.List;
import java.util.function.Supplier;
import org.vnstream.formats.columns.Field;

/**
 * A column of a {@link Tree}.
 *
 * @param readers gives a reader of its own each time
 */
public record Leaf(Field field, Supplier<LeafReader> readers) {
    /** Names end up on a terminal, so they lose their control characters. */
    public static Leaf of(String name, String type, List<Integer> dimensions, Supplier<LeafReader> readers) {
        return new Leaf(Field.named(printable(name)).holding(printable(type), List.copyOf(dimensions), true), readers);
    }

    /** One that is listed with what it holds, and cannot be read. */
    public static Leaf unread(String name, String type) {
        Field field = Field.named(printable(name)).holding(printable(type), List.of(), false);
        return new Leaf(field, () -> {
            throw new FileFault(field.name() + " holds " + field.type() + ", which is not read");
        });
    }

    private static String printable(String text) {
        return text.replaceAll("\\p{Cc}", "?");
    }
}
