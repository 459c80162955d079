package org.vnstream.producer.recording;

import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.function.Consumer;
import org.vnstream.avro.Event;

/** Sorts events that are at most a grace period out of order, in bounded memory. Later ones pass as they come. */
final class TimeOrder {
    static final Comparator<Event> EARLIEST_FIRST =
            Comparator.comparing(Event::getTime).thenComparingLong(Event::getNumber);

    /** About 80 MB with all columns. */
    private static final long MOST_PARTICLES = 4_000_000;

    /** What an event weighs besides its particles, counted in particles. */
    private static final int OVERHEAD = 30;

    private final PriorityQueue<Event> held = new PriorityQueue<>(EARLIEST_FIRST);
    private final long graceMs;
    private final Consumer<Event> out;
    private long particles;
    private long previousMs;

    TimeOrder(long graceMs, Consumer<Event> out) {
        this.graceMs = graceMs;
        this.out = out;
    }

    void add(Event event) {
        held.add(event);
        particles += event.getPhi().size() + OVERHEAD;
        // One stray time must not release everything.
        long safeMs = Math.min(previousMs, event.getTime().toEpochMilli()) - graceMs;
        previousMs = event.getTime().toEpochMilli();
        while (particles > MOST_PARTICLES
                || (!held.isEmpty() && held.element().getTime().toEpochMilli() < safeMs)) {
            release();
        }
    }

    void releaseAll() {
        while (!held.isEmpty()) {
            release();
        }
    }

    private void release() {
        Event event = held.remove();
        particles -= event.getPhi().size() + OVERHEAD;
        out.accept(event);
    }
}
