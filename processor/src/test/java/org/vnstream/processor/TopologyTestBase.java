package org.vnstream.processor;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.vnstream.avro.Event;
import org.vnstream.avro.ProgressMark;
import org.vnstream.avro.RunEnd;
import org.vnstream.avro.RunSettings;
import org.vnstream.avro.RunStart;
import org.vnstream.avro.Summary;
import org.vnstream.schemas.Defaults;
import org.vnstream.schemas.FloatColumn;
import org.vnstream.schemas.Topics;

/** The whole topology on one partition, and a run named "r" with windows of a second. */
abstract class TopologyTestBase {
    final RunSettings settings = Defaults.settings();
    final SimpleMeterRegistry meters = new SimpleMeterRegistry();
    DrivenTopology topology;

    private final Random random = new Random(1);
    private long number;

    @BeforeEach
    void start(@TempDir Path state) {
        settings.setWindowMs(1000);
        RunSettings defaults = Defaults.copyOf(settings);
        defaults.setHarmonics(List.of(2));
        topology = new DrivenTopology(FlowTopology.build(1, defaults, meters), state);
    }

    @AfterEach
    void stop() {
        topology.close();
    }

    Event event(long timeMs, int multiplicity) {
        float[] phi = new float[multiplicity];
        for (int i = 0; i < multiplicity; i++) {
            phi[i] = random.nextFloat(6.28f);
        }
        Event event = new Event();
        event.setRun("r");
        event.setNumber(number++);
        event.setTime(Instant.ofEpochMilli(timeMs));
        event.setPhi(FloatColumn.of(phi));
        return event;
    }

    void send(Event event) {
        topology.send(Topics.EVENTS, event.getRun() + "/" + event.getNumber(), event);
    }

    void sendEventsAt(long... timesMs) {
        for (long timeMs : timesMs) {
            send(event(timeMs, 60));
        }
    }

    void sendStart() {
        topology.send(Topics.EVENTS, "r/start", new RunStart("r", settings, false));
    }

    void sendMark(long timeMs) {
        topology.send(Topics.EVENTS, "r/progress", new ProgressMark("r", Instant.ofEpochMilli(timeMs)));
    }

    void sendEnd(long sent) {
        topology.send(Topics.EVENTS, "r/end", new RunEnd("r", sent, null));
        topology.settle();
    }

    List<Long> fittedByWindow() {
        return topology.windows("r").stream()
                .map(window -> window.getEvents().getFitted())
                .toList();
    }

    List<Boolean> closedByWindow() {
        return topology.windows("r").stream().map(Summary::getClosed).toList();
    }
}
