package org.vnstream.app.commands;

import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.vnstream.app.output.Console;
import org.vnstream.app.output.Progress;
import org.vnstream.avro.Event;
import org.vnstream.formats.EventSource;
import org.vnstream.producer.publish.StopSignal;
import org.vnstream.schemas.VnstreamException;

/** The events of a command that works without Kafka. It shows progress, and fails if the user stops the command. */
final class EachEvent implements Iterator<Event>, AutoCloseable {
    private final EventSource events;
    private final StopSignal stop;
    private final Progress progress;
    private @Nullable Event next;
    private boolean ended;
    private long count;

    EachEvent(EventSource events, String task, Console console, StopSignal stop) {
        this.events = events;
        this.stop = stop;
        this.progress = new Progress(console, task);
    }

    /** Hands over every event, and returns their number. */
    static long of(EventSource events, String task, Console console, StopSignal stop, Consumer<Event> action) {
        try (EachEvent each = new EachEvent(events, task, console, stop)) {
            each.forEachRemaining(action);
            return each.count;
        }
    }

    @Override
    public boolean hasNext() {
        if (next == null && !ended) {
            next = events.next();
            ended = next == null;
        }
        return !ended;
    }

    @Override
    public Event next() {
        if (!hasNext()) {
            throw new NoSuchElementException();
        }
        if (stop.isStopped()) {
            throw new VnstreamException("interrupted after " + count + " events");
        }
        Event event = Objects.requireNonNull(next);
        next = null;
        progress.update(++count, events::progress);
        return event;
    }

    @Override
    public void close() {
        progress.close();
    }
}
