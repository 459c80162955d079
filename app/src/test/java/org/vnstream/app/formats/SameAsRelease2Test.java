package org.vnstream.app.formats;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.file.DataFileReader;
import org.apache.avro.file.DataFileWriter;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.GenericRecord;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.vnstream.app.rig.Child;
import org.vnstream.app.rig.Cli;
import org.vnstream.app.rig.NoisyRoots;
import org.vnstream.app.rig.Runs;

/** Every number that release 0.2 gives is given today, to 1e-9 and on both kernels, but for {@link NoisyRoots}. */
@Tag("long")
class SameAsRelease2Test {
    private static final String BINS = " --eta-gap 0.4 --pt-bins 0.2,0.4,0.7,1,2,5 --eta-bins=-0.8,-0.3,0,0.3,0.8";
    private static final String ALL = BINS + " --symmetric-cumulants --unfold --factorisation";
    private static final String HOLES = " --hole 100..130:eta=0.. --hole 250..290:pt=..0.5:loss=0.4";
    private static final String CELLS = "--eta-cells=-0.8,-0.4,0,0.4,0.9 --pt-cells 0,0.5,1,100 --by-charge";
    private static final String SPECIES = " --species 2212:0.2:0.6 --species 321:0.1:0.8 --species 9999:0.01:1";
    private static final String REGIONS = " --region p:pid=2212,-2212:y=-0.5..0.5 --region a:eta=..0.3"
            + " --region b:eta=-0.3..:pt=0.3.. --region plus:charge=+ --measure p:a,b --measure plus:b,a"
            + " --y-bins=-1,-0.2,0,0.2,1";

    @TempDir
    private Path folder;

    /**
     * A run.
     *
     * @param cells the options of a calibration from its events, if it has one
     * @param weights whether its particles and events get weights
     */
    private record Case(String command, String simulation, String cells, boolean weights, String analysis) {}

    static Stream<Case> cases() {
        String pbpb = "--preset pbpb --multiplicity 40..1500";
        return Stream.of(
                new Case("analyse", "--preset paper", "", false, "--symmetric-cumulants --unfold"),
                new Case("analyse", "--preset lhc", "", true, "--harmonics 1,2,3,4,5,6,8 --event-weights"),
                new Case("analyse", "--preset lhc --detector paper-smooth", "", false, "--acceptance paper-smooth"),
                new Case("analyse", pbpb, "", false, "--harmonics 2,3,4,6,7 --rotate-events" + ALL),
                new Case("analyse", pbpb + SPECIES, "", false, "--plane known" + BINS + REGIONS),
                new Case(
                        "analyse",
                        pbpb + HOLES + SPECIES + " --v1-slope 0.05 --vertex-sigma 5",
                        CELLS + " --vertex-z-cells=-8,0,8",
                        true,
                        "--efficiency efficiency.csv --event-weights --charged --pt-min 0.3 --eta-max 0.7 --plane back,front"
                                + " --region back:eta=..-0.1 --region front:eta=0.1.." + ALL + REGIONS),
                new Case("analyse", pbpb + " --hole 20..200:eta=0.4..", CELLS, false, "--pooled-cumulants" + ALL),
                new Case(
                        "replay",
                        pbpb + HOLES + " --vertex-sigma 5",
                        CELLS,
                        false,
                        "--classes centrality:0,20,60" + ALL));
    }

    @ParameterizedTest
    @MethodSource("cases")
    void theSummariesAreEqual(Case run) throws IOException {
        Release2 release = Release2.build(folder);
        Path events = record(release, run);
        Files.writeString(
                folder.resolve("efficiency.csv"),
                "pt_low,pt_high,centrality_low,centrality_high,efficiency\n0,0.6,0,30,0.5\n0,0.6,30,100,0.7\n0.6,3,0,100,0.9\n");
        String options = run.analysis + " --json";
        if (!run.cells.isEmpty()) {
            Cli.run("calibrate", events, run.cells, "--output", folder.resolve("cells.csv"))
                    .succeeded();
            options += " --acceptance cells.csv --likelihood conditional";
        }

        JsonNode released = summary(release.java("org.vnstream.app.Main", run.command, events.toString(), options));

        assertThat(released.at("/events/fitted").asLong()).isGreaterThan(1000);
        for (String kernel : List.of("-Dvnstream.kernel=scalar", "--add-modules=jdk.incubator.vector")) {
            JsonNode today = summary(Child.vnstream(folder, Map.of(), List.of(kernel), run.command, events, options));
            JsonNode expected = released.deepCopy();
            NoisyRoots.reconcile(today, expected);
            keepFieldsOf(expected, today);
            Runs.assertSame(today, expected, kernel);
        }
    }

    /** Every third track lies exactly on a tenth of η and of a GeV, and on a multiple of 5°. */
    private Path record(Release2 release, Case run) throws IOException {
        try (Child simulation = release.java(
                "org.vnstream.app.Main", "simulate", run.simulation, "--events 1500 --output plain.avro")) {
            assertThat(simulation.awaitExit()).as(simulation::output).isZero();
        }
        Path recorded = folder.resolve("events.avro");
        Random random = new Random(1);
        try (DataFileReader<GenericRecord> records =
                        new DataFileReader<>(folder.resolve("plain.avro").toFile(), new GenericDatumReader<>());
                DataFileWriter<GenericRecord> recording = new DataFileWriter<>(new GenericDatumWriter<>())) {
            recording.create(records.getSchema(), recorded.toFile());
            for (GenericRecord record : records) {
                round(record, "eta", eta -> Math.rint(10 * eta) / 10);
                round(record, "pt", pt -> Math.rint(10 * pt) / 10);
                round(record, "phi", phi -> Math.toRadians(5 * Math.rint(Math.toDegrees(phi) / 5)));
                if (run.weights && record.hasField("phi") && record.get("phi") instanceof List<?> angles) {
                    record.put(
                            "weight",
                            angles.stream()
                                    .map(phi -> random.nextInt(20) == 0 ? 0 : random.nextFloat(0.5f, 2))
                                    .toList());
                    record.put("eventWeight", random.nextDouble(0.5, 2));
                }
                recording.append(record);
            }
        }
        return recorded;
    }

    private static void round(GenericRecord record, String name, DoubleUnaryOperator rounding) {
        if (record.hasField(name) && record.get(name) instanceof List<?> column) {
            record.put(
                    name,
                    IntStream.range(0, column.size())
                            .mapToObj(i -> i % 3 == 0
                                    ? (Object) (float) rounding.applyAsDouble((Float) column.get(i))
                                    : column.get(i))
                            .toList());
        }
    }

    private static JsonNode summary(Child child) {
        try (child) {
            assertThat(child.awaitExit()).as(child::output).isZero();
            JsonNode summary = Cli.parse(child.output().substring(child.output().indexOf('{')));
            // These are text for people, or depend on the clock or on checks that have changed since.
            for (String name :
                    List.of("warnings", "run", "revision", "activity", "checks", "watched", "baseline", "alerts")) {
                summary.findParents(name).forEach(parent -> ((ObjectNode) parent).remove(name));
            }
            return summary;
        }
    }

    /** Takes out the fields that have been added since. */
    private static void keepFieldsOf(JsonNode released, JsonNode today) {
        if (today instanceof ObjectNode object) {
            object.retain(released.propertyStream().map(Map.Entry::getKey).toList());
            object.properties().forEach(field -> keepFieldsOf(released.get(field.getKey()), field.getValue()));
        }
        for (int i = 0; today.isArray() && i < Math.min(today.size(), released.size()); i++) {
            keepFieldsOf(released.get(i), today.get(i));
        }
    }
}
