package org.vnstream.processor.fitting;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.stream.LongStream;
import org.vnstream.avro.EventStatus;

/** The work that this process has done. Work that is repeated after a crash counts again; the summaries are exact. */
final class FitMeters {
    private final Map<EventStatus, Counter> events = new EnumMap<>(EventStatus.class);
    private final Counter refused;
    private final Counter outsideRuns;
    private final Counter lost;
    private final Timer fitTime;

    FitMeters(MeterRegistry registry) {
        for (EventStatus status : EventStatus.values()) {
            events.put(
                    status,
                    Counter.builder("vnstream.processor.events")
                            .description("Events that this processor has handled, by status")
                            .tag("status", status.name())
                            .register(registry));
        }
        refused = refusals(registry, "run");
        outsideRuns = refusals(registry, "none");
        lost = Counter.builder("vnstream.processor.lost.records")
                .description("Offsets of the events topic that Kafka deleted before they were read")
                .register(registry);
        fitTime = Timer.builder("vnstream.processor.fit")
                .description("Time to select, fit and test one event")
                .serviceLevelObjectives(LongStream.of(10, 30, 100, 300, 1000, 3000, 10_000, 100_000)
                        .mapToObj(micros -> Duration.ofNanos(1000 * micros))
                        .toArray(Duration[]::new))
                .register(registry);
    }

    void analysed(EventStatus status, long nanos) {
        count(status);
        fitTime.record(nanos, TimeUnit.NANOSECONDS);
    }

    void count(EventStatus status) {
        Objects.requireNonNull(events.get(status)).increment();
    }

    void refused(boolean inRun) {
        (inRun ? refused : outsideRuns).increment();
    }

    void lost(long offsets) {
        lost.increment((double) offsets);
    }

    private static Counter refusals(MeterRegistry registry, String scope) {
        return Counter.builder("vnstream.processor.refused.records")
                .description("Rejected records that are not among any run's events, by whether they name a run")
                .tag("scope", scope)
                .register(registry);
    }
}
