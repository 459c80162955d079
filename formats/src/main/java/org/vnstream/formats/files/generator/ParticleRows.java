package org.vnstream.formats.files.generator;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.vnstream.formats.files.text.Lines;
import org.vnstream.schemas.Limits;

/** Collects the particles of one event after another, as rows of named numbers. */
final class ParticleRows {
    private final Lines lines;
    private final List<String> names;
    private final int width;
    private double[] rows = new double[256];
    private int filled;

    /** The lines are those that an error will name. */
    ParticleRows(Lines lines, List<String> names) {
        this.lines = lines;
        this.names = List.copyOf(names);
        width = names.size();
    }

    /** Adds the next number of a particle, in the order of the names. */
    ParticleRows add(double value) {
        if (filled == rows.length) {
            requireRoom(lines, size() + 1L);
            rows = Arrays.copyOf(rows, Math.min(2 * filled, Limits.MAX_PARTICLES * width));
        }
        rows[filled++] = value;
        return this;
    }

    /** Refuses an event of this many particles if it is over the limit. */
    static void requireRoom(Lines lines, long count) {
        if (count > Limits.MAX_PARTICLES) {
            throw lines.fault("the event has more than the limit of " + Limits.MAX_PARTICLES + " particles");
        }
    }

    int size() {
        return filled / width;
    }

    void clear() {
        filled = 0;
    }

    /** Makes an event of the particles, and starts afresh. */
    Block take(long number) {
        int size = size();
        Map<String, double @Nullable []> lists = new LinkedHashMap<>();
        for (int k = 0; k < width; k++) {
            double[] column = new double[size];
            for (int i = 0; i < size; i++) {
                column[i] = rows[i * width + k];
            }
            lists.put(names.get(k), column);
        }
        clear();
        return new Block(number, size, lists, new LinkedHashMap<>());
    }
}
