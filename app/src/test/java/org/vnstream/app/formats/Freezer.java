package org.vnstream.app.formats;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.TestInputTopic;
import org.apache.kafka.streams.TopologyTestDriver;
import org.vnstream.analysis.RunAnalysis;
import org.vnstream.analysis.sums.Sums;
import org.vnstream.analysis.sums.SumsCodec;
import org.vnstream.app.rig.Runs;
import org.vnstream.avro.AcceptanceCell;
import org.vnstream.avro.AcceptanceKind;
import org.vnstream.avro.AcceptanceSpec;
import org.vnstream.avro.Area;
import org.vnstream.avro.Change;
import org.vnstream.avro.EfficiencyCell;
import org.vnstream.avro.Event;
import org.vnstream.avro.FlowValue;
import org.vnstream.avro.LikelihoodKind;
import org.vnstream.avro.MeasureSpec;
import org.vnstream.avro.ProgressMark;
import org.vnstream.avro.Range;
import org.vnstream.avro.RegionSpec;
import org.vnstream.avro.RunEnd;
import org.vnstream.avro.RunSettings;
import org.vnstream.avro.RunStart;
import org.vnstream.avro.Tolerance;
import org.vnstream.avro.state.PartitionLoss;
import org.vnstream.avro.state.RecordRefused;
import org.vnstream.formats.recording.RecordingWriter;
import org.vnstream.monitor.RunPlan;
import org.vnstream.processor.FlowTopology;
import org.vnstream.producer.simulation.SimulationSettings;
import org.vnstream.schemas.Defaults;
import org.vnstream.schemas.Packing;
import org.vnstream.schemas.RecordCodec;
import org.vnstream.schemas.RecordJson;
import org.vnstream.schemas.Topics;

/**
 * Writes the fixtures of a format version: a recording, one encoded record of each type, and stored sums. Each has
 * what it meant at the time beside it, as JSON. They come from a real run through the topology.
 */
final class Freezer {
    private Freezer() {}

    static void freeze(Path folder, Path scratch) throws IOException {
        Files.createDirectories(folder.resolve("records"));
        RunSettings settings = Runs.everything();
        settings.setAcceptance(new AcceptanceSpec(
                AcceptanceKind.TABLE,
                List.of(),
                List.of(
                        new AcceptanceCell(new Range(-1.0, 0.0), null, null, null, List.of(0.9f, 1f), null),
                        new AcceptanceCell(
                                new Range(0.0, 1.0), null, null, null, List.of(0f, 1f), List.of(0.3f, 6.2832f)))));
        settings.setLikelihood(LikelihoodKind.CONDITIONAL);
        settings.setEfficiency(List.of(new EfficiencyCell(new Range(0.0, 100.0), null, null, 0.8)));
        settings.setRegions(Stream.of(-0.8, -0.2, 0.4)
                .map(low ->
                        new RegionSpec("r" + Math.round(10 * low), new Range(low, low + 0.4), null, null, null, null))
                .toList());
        settings.setMeasures(List.of(new MeasureSpec("r-2", "r-8", "r4")));
        settings.setPlane(List.of("r-8", "r4"));
        settings.setFactorisation(true);
        settings.setRejectDuplicates(true);
        settings.setTolerances(List.of(new Tolerance("flow", 0.05, 0.1, 0.2)));
        settings.setNullFlow(List.of(new FlowValue(2, 0.08), new FlowValue(3, 0.03), new FlowValue(4, 0.01)));
        settings.setProducts(List.of("v3^2*v4"));
        settings.setEtaBins(List.of(-0.8, 0.0, 0.8));
        settings.setPtMin(0.1);
        settings.setBaselineWindows(1);
        List<Event> events = Runs.events("frozen", 400, Instant.EPOCH);

        List<Event> few = Runs.events(
                "frozen", SimulationSettings.lhcPbPb().multiplicity(15, 30).events(3), Instant.EPOCH);
        try (RecordingWriter writer = new RecordingWriter(folder.resolve("recording.avro"), "frozen", settings)) {
            few.forEach(writer::write);
            writer.end(null);
        }
        writeJson(
                folder.resolve("recording.json"),
                JsonNodeFactory.instance
                        .arrayNode()
                        .add(RecordJson.toJson(settings))
                        .addAll(few.stream().map(RecordJson::toJson).toList()));

        freezeSums(folder, "sums-default", Defaults.settings(), events);
        freezeSums(folder, "sums-all-options", settings, events);

        for (SpecificRecord record : recordsOfARun(settings, events, few.get(0), scratch)) {
            String name = record.getSchema().getName();
            byte[] stored = RecordCodec.encode(record);
            Files.write(folder.resolve("records/" + name + ".bin"), stored);
            writeJson(folder.resolve("records/" + name + ".json"), RecordJson.toJson(RecordCodec.decode(stored)));
        }
    }

    private static void freezeSums(Path folder, String name, RunSettings settings, List<Event> events)
            throws IOException {
        RunAnalysis analysis = RunPlan.of(settings).analysis();
        Sums sums = analysis.emptySums();
        events.forEach(event -> analysis.add(analysis.analyse(event), sums));
        Files.write(folder.resolve(name + ".bin"), SumsCodec.encode(sums, 0));
        ObjectNode meaning = JsonNodeFactory.instance.objectNode();
        meaning.set("settings", RecordJson.toJson(settings));
        meaning.set("summary", RecordJson.toJson(analysis.summarise(sums, true)));
        writeJson(folder.resolve(name + ".json"), meaning);
    }

    /** The last record of each type in any topic, the changelogs included. */
    private static Collection<SpecificRecord> recordsOfARun(
            RunSettings settings, List<Event> events, Event small, Path scratch) {
        Map<String, SpecificRecord> byType = new TreeMap<>();
        // A healthy run of today stores neither.
        byType.put("PartitionLoss", new PartitionLoss(1000L, 2000L));
        byType.put("RecordRefused", new RecordRefused(0));
        Properties config = new Properties();
        config.put(StreamsConfig.STATE_DIR_CONFIG, scratch.toString());
        try (TopologyTestDriver driver =
                new TopologyTestDriver(FlowTopology.build(1, settings, new SimpleMeterRegistry()), config)) {
            TestInputTopic<String, byte[]> input =
                    driver.createInputTopic(Topics.EVENTS, new StringSerializer(), new ByteArraySerializer());
            Consumer<SpecificRecord> send = record -> {
                byType.put(record.getSchema().getName(), record);
                input.pipeInput("frozen/0", RecordCodec.encode(record));
            };
            send.accept(new RunStart("frozen", settings, false));
            send.accept(new RunStart("frozen", settings, true));
            events.forEach(send);
            send.accept(small);
            send.accept(Packing.pack(small));
            send.accept(new Change(
                    "frozen",
                    "c",
                    Instant.ofEpochSecond(9),
                    "shift",
                    "A hot sector.",
                    List.of(),
                    true,
                    null,
                    List.of(new Area(new Range(100.0, 120.0), null)),
                    false));
            send.accept(new ProgressMark("frozen", Instant.ofEpochSecond(3)));
            input.pipeInput("frozen/1", new byte[] {1, 2, 3});
            IntStream.range(0, 20).forEach(second -> driver.advanceWallClockTime(Duration.ofSeconds(1)));
            send.accept(new RunEnd("frozen", events.size() + 3L, "stopped by hand"));
            driver.advanceWallClockTime(Duration.ofSeconds(1));
            for (String topic : new TreeSet<>(driver.producedTopicNames())) {
                driver
                        .createOutputTopic(topic, new ByteArrayDeserializer(), new ByteArrayDeserializer())
                        .readValuesToList()
                        .stream()
                        .filter(bytes -> bytes != null && bytes[0] == (byte) 0xC3)
                        .map(RecordCodec::decode)
                        .forEach(record -> byType.put(record.getSchema().getName(), record));
            }
        }
        return byType.values();
    }

    private static void writeJson(Path file, JsonNode json) throws IOException {
        Files.writeString(file, json + "\n");
    }
}
