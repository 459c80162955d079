package org.vnstream.formats.files.generator;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One event as named columns, under vnstream's names where it has one.
 *
 * @param lists the columns of the particles. One that no expression names may be null: it is there, and was not parsed
 * @param numbers the values of the event, which are NaN where they are unknown
 */
public record Block(long number, int size, Map<String, double @Nullable []> lists, Map<String, Double> numbers) {
    Block with(String name, double value) {
        numbers.put(name, value);
        return this;
    }

    /** An impact parameter or centrality, which is unknown if it is negative. */
    Block withKnown(String name, double value) {
        return with(name, value >= 0 && Double.isFinite(value) ? value : Double.NaN);
    }

    Block withWeight(double value) {
        return with("event_weight", Double.isFinite(value) ? value : Double.NaN);
    }
}
