package org.vnstream.app.options;

import java.util.OptionalDouble;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.Event;
import org.vnstream.formats.EventSource;

/** The events of a source, each after a change has been made to it. */
record ChangedEvents(EventSource source, Consumer<Event> change) implements EventSource {
    @Override
    public @Nullable Event next() {
        Event event = source.next();
        if (event != null) {
            change.accept(event);
        }
        return event;
    }

    @Override
    public OptionalDouble progress() {
        return source.progress();
    }
}
