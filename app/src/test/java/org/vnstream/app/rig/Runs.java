package org.vnstream.app.rig;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.vnstream.avro.ClassSpec;
import org.vnstream.avro.ClassVariable;
import org.vnstream.avro.Event;
import org.vnstream.avro.RunSettings;
import org.vnstream.avro.Summary;
import org.vnstream.formats.EventSource;
import org.vnstream.producer.publish.CollisionClock;
import org.vnstream.producer.publish.NamedEvents;
import org.vnstream.producer.simulation.SimulationSettings;
import org.vnstream.producer.simulation.Simulator;
import org.vnstream.schemas.Defaults;
import org.vnstream.schemas.RecordJson;

/** Simulated runs, and what it means for two to have the same results. */
public final class Runs {
    /** What depends on the clock or the run's name, and not on its events. */
    private static final List<String> INCIDENTAL = List.of("run", "revision", "activity");

    private Runs() {}

    /** Windows of a second, classes, and every option that adds to a summary. */
    public static RunSettings everything() {
        RunSettings settings = Defaults.settings();
        settings.setWindowMs(1000);
        settings.setClasses(new ClassSpec(ClassVariable.MULTIPLICITY, List.of(0.0, 150.0, 1000.0)));
        settings.setEtaGap(0.4);
        settings.setPtBins(List.of(0.0, 0.5, 1.0, 5.0));
        settings.setUnfold(true);
        settings.setSymmetricCumulants(true);
        settings.setBaselineWindows(3);
        return settings;
    }

    /** The same events for any name, 100 a second. The smallest are too small to be fitted. */
    public static List<Event> events(String run, int count, Instant start) {
        return events(run, SimulationSettings.lhcPbPb().multiplicity(8, 600).events(count), start);
    }

    public static List<Event> events(String run, SimulationSettings.Builder simulation, Instant start) {
        EventSource source = new NamedEvents(
                new Simulator(simulation.build()),
                run,
                CollisionClock.fromZero(100).startingAt(start));
        return Stream.generate(source::next).takeWhile(Objects::nonNull).toList();
    }

    /** Every field of every summary must agree: counts exactly, and other numbers to 1e-9 relative. */
    public static void assertSameResults(List<Summary> actual, List<Summary> expected) {
        assertThat(actual).isNotEmpty().hasSameSizeAs(expected);
        for (int i = 0; i < expected.size(); i++) {
            Summary one = expected.get(i);
            assertSame(
                    results(actual.get(i)), results(one), one.getKind() + " " + one.getClass$() + " " + one.getEnd());
        }
    }

    private static JsonNode results(Summary summary) {
        ObjectNode json = RecordJson.toJson(summary).remove(INCIDENTAL);
        json.remove("newAlerts");
        if (json.get("good") instanceof ObjectNode good) {
            good.remove(INCIDENTAL);
        }
        json.path("samples").forEach(sample -> ((ObjectNode) sample.get("fit")).remove(INCIDENTAL));
        return json;
    }

    public static void assertSame(JsonNode actual, JsonNode expected, String path) {
        if (expected.isContainerNode()) {
            assertThat(actual.size())
                    .as(() -> path + ": " + actual + " against " + expected)
                    .isEqualTo(expected.size());
            expected.properties()
                    .forEach(field ->
                            assertSame(actual.path(field.getKey()), field.getValue(), path + "." + field.getKey()));
            for (int i = 0; expected.isArray() && i < expected.size(); i++) {
                assertSame(actual.get(i), expected.get(i), path + "[" + i + "]");
            }
        } else if (expected.isFloatingPointNumber()) {
            assertThat(actual.asDouble(Double.NaN))
                    .as(path)
                    .isCloseTo(expected.doubleValue(), within(1e-9 * Math.abs(expected.doubleValue())));
        } else {
            assertThat(actual.asText()).as(path).isEqualTo(expected.asText());
        }
    }
}
