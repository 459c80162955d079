package org.vnstream.app.options;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.Range;

/** The cuts of a region or a hole, such as {@code eta=0..0.8} and {@code charge=+}. A range may leave an end open. */
record Cuts(Map<String, String> byName) {
    private static final double OPEN = 1e9;

    /** Each part is NAME=VALUE, with one of the known names. */
    static Cuts of(List<String> parts, List<String> known) {
        Map<String, String> byName = new HashMap<>();
        for (String part : parts) {
            String[] sides = part.split("=", 2);
            if (sides.length != 2
                    || !known.contains(sides[0].strip())
                    || byName.put(sides[0].strip(), sides[1].strip()) != null) {
                throw Values.expected("cuts such as eta=0..0.8, at most one each on " + String.join(", ", known), part);
            }
        }
        return new Cuts(byName);
    }

    @Nullable
    Range range(String name) {
        String text = byName.get(name);
        if (text == null) {
            return null;
        }
        if (!text.contains("..")) {
            throw Values.expected("a range such as " + name + "=0.5..2", text);
        }
        List<String> ends = Values.range(text);
        return new Range(
                ends.get(0).isEmpty() ? -OPEN : Values.number(ends.get(0)),
                ends.get(1).isEmpty() ? OPEN : Values.number(ends.get(1)));
    }

    @Nullable
    Integer charge() {
        String text = byName.get("charge");
        return text == null
                ? null
                : switch (text) {
                    case "+", "+1", "1" -> 1;
                    case "-", "-1" -> -1;
                    case "0" -> 0;
                    default -> throw Values.expected("a charge of +, - or 0", text);
                };
    }

    @Nullable
    List<Integer> pids() {
        String text = byName.get("pid");
        return text == null
                ? null
                : Stream.of(text.split(",", -1)).map(Values::pid).toList();
    }
}
