package org.vnstream.app.station;

import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.vnstream.analysis.RunAnalysis;
import org.vnstream.analysis.columns.Columns;
import org.vnstream.avro.Event;
import org.vnstream.avro.RunSettings;
import org.vnstream.formats.EventSource;

/**
 * A source that fails at an event without what the settings need, such as pt for a cut on pt. The first event is read
 * at once, so that a wrong option or a bad file is reported before a broker is started or a run's name is taken.
 */
public final class CheckedEvents implements EventSource {
    private final EventSource source;
    private final RunAnalysis analysis;
    private final boolean startsWithTime;
    private @Nullable Event first;

    public CheckedEvents(EventSource source, RunSettings settings) {
        this.source = source;
        this.analysis = RunAnalysis.of(settings);
        this.first = read();
        this.startsWithTime = first != null && first.getTime() != null;
    }

    /** Whether the first event has a collision time. */
    public boolean startsWithTime() {
        return startsWithTime;
    }

    @Override
    public @Nullable Event next() {
        Event event = first != null ? first : read();
        first = null;
        return event;
    }

    @Override
    public OptionalDouble progress() {
        return source.progress();
    }

    private @Nullable Event read() {
        Event event = source.next();
        if (event != null) {
            analysis.requireColumns(event);
            if (analysis.isByRun()) {
                // A replay gives the event its own run's name.
                event.setSourceRun(Columns.runOf(event));
            }
        }
        return event;
    }
}
