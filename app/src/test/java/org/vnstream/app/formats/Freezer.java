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
import java.util.ArrayList;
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
import org.vnstream.app.rig.Cli;
import org.vnstream.app.rig.Runs;
import org.vnstream.avro.AcceptanceCell;
import org.vnstream.avro.AcceptanceKind;
import org.vnstream.avro.AcceptanceSpec;
import org.vnstream.avro.Area;
import org.vnstream.avro.Change;
import org.vnstream.avro.EfficiencyCell;
import org.vnstream.avro.Event;
import org.vnstream.avro.FlowValue;
import org.vnstream.avro.Gain;
import org.vnstream.avro.LikelihoodKind;
import org.vnstream.avro.MeasureSpec;
import org.vnstream.avro.ProgressMark;
import org.vnstream.avro.Range;
import org.vnstream.avro.RegionSpec;
import org.vnstream.avro.RunEnd;
import org.vnstream.avro.RunSettings;
import org.vnstream.avro.RunStart;
import org.vnstream.avro.Tolerance;
import org.vnstream.avro.state.JobSums;
import org.vnstream.avro.state.PartitionLoss;
import org.vnstream.avro.state.RecordRefused;
import org.vnstream.formats.recording.RecordingWriter;
import org.vnstream.formats.recording.SumsFile;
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
        define(settings);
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

        List<SpecificRecord> records = new ArrayList<>(recordsOfARun(settings, events, few.get(0), scratch));
        records.add(freezeJob(folder, settings, events, scratch));
        for (SpecificRecord record : records) {
            String name = record.getSchema().getName();
            byte[] stored = RecordCodec.encode(record);
            Files.write(folder.resolve("records/" + name + ".bin"), stored);
            writeJson(folder.resolve("records/" + name + ".json"), RecordJson.toJson(RecordCodec.decode(stored)));
        }
    }

    /** Adds correlators and a result of the run's own. */
    static void define(RunSettings settings) {
        settings.setCorrelators(List.of("c2=all{2,-2}", "c4=all{2,2,-2,-2}", "d2=all@pt{2} all{-2}"));
        settings.setResults(List.of("cumulant=narrow(c4 - 2*c2^2)"));
    }

    /** The file that analyse saves, and what it prints for it. */
    private static JobSums freezeJob(Path folder, RunSettings settings, List<Event> events, Path scratch)
            throws IOException {
        Path recording = scratch.resolve("job.avro");
        try (RecordingWriter writer = new RecordingWriter(recording, "frozen", settings)) {
            events.forEach(writer::write);
            writer.end(null);
        }
        Path file = folder.resolve("job.sums");
        Cli.run("analyse", recording, "--where pt<4 --sums", file).succeeded();
        JobSums job = SumsFile.read(file);
        job.getInputs().forEach(input -> input.setPath("job.avro"));
        SumsFile.write(job, file);
        writeJson(
                folder.resolve("job.json"),
                Cli.run("analyse", file, "--json").succeeded().json());
        return job;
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
            Change later = new Change(
                    "frozen",
                    "d",
                    Instant.ofEpochSecond(12),
                    "shift",
                    "A refill.",
                    List.of(),
                    true,
                    null,
                    List.of(),
                    false);
            later.setBaselineChecks(List.of("rate"));
            later.setPausedUntil(Instant.ofEpochSecond(20));
            later.setGains(List.of(new Gain(new Area(new Range(10.0, 30.0), null), 0.9)));
            send.accept(later);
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
