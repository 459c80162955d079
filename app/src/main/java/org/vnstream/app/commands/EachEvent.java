package org.vnstream.app.commands;

import java.util.function.Consumer;
import org.vnstream.app.output.Console;
import org.vnstream.app.output.Progress;
import org.vnstream.avro.Event;
import org.vnstream.producer.EventSource;
import org.vnstream.producer.publish.StopSignal;
import org.vnstream.schemas.VnstreamException;

/** The loop of a command that works through events without Kafka. */
final class EachEvent {
    private EachEvent() {}

    /** Hands over every event while showing progress, and returns their number. A stop is a failure. */
    static long of(EventSource events, String task, Console console, StopSignal stop, Consumer<Event> action) {
        long count = 0;
        try (Progress progress = new Progress(console, task)) {
            for (Event event = events.next(); event != null; event = events.next()) {
                if (stop.isStopped()) {
                    throw new VnstreamException("interrupted after " + count + " events");
                }
                action.accept(event);
                progress.update(++count, events::progress);
            }
        }
        return count;
    }
}
