package org.vnstream.producer.publish;

import java.time.Instant;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.Event;
import org.vnstream.formats.EventSource;

/** A source whose events are made whole: each gets the run's name, and a collision time if it has none. */
public final class NamedEvents implements EventSource {
    private final EventSource source;
    private final String run;
    private CollisionClock clock;
    private boolean startsAtPresent;
    private long index;

    public NamedEvents(EventSource source, String run, CollisionClock clock) {
        this.source = source;
        this.run = run;
        this.clock = clock;
    }

    /** A simulation at the pace of real time starts at the present. At any other its times would run away from it. */
    public static NamedEvents simulated(EventSource simulator, String run, CollisionClock clock, double speed) {
        NamedEvents events = new NamedEvents(simulator, run, clock);
        events.startsAtPresent = speed == 1;
        return events;
    }

    /**
     * Whether the events' times are those of the wall clock. A time that lies far ahead then follows a pause, and is no
     * stray.
     */
    public boolean keepsToTheClock() {
        return startsAtPresent;
    }

    @Override
    public @Nullable Event next() {
        Event event = source.next();
        if (event != null) {
            if (index == 0 && startsAtPresent) {
                clock = clock.startingAt(Instant.now());
            }
            event.setRun(run);
            if (event.getTime() == null) {
                event.setTime(clock.timeOf(index));
            }
            index++;
        }
        return event;
    }

    @Override
    public OptionalDouble progress() {
        return source.progress();
    }

    @Override
    public void close() {
        source.close();
    }
}
