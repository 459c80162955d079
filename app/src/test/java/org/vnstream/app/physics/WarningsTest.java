package org.vnstream.app.physics;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.vnstream.app.rig.Cli;
import org.vnstream.avro.Event;
import org.vnstream.avro.Summary;
import org.vnstream.estimator.Flow;
import org.vnstream.estimator.Harmonic;
import org.vnstream.producer.simulation.Geometry;
import org.vnstream.producer.simulation.SimulationSettings;
import org.vnstream.producer.simulation.Simulator;

/** Events that would give a wrong result get a warning that names the cause, and its remedy gives the right one. */
class WarningsTest {
    private static final String LHC = "--preset lhc --kinematics --events 1500 --multiplicity 600";
    private static final String UNJUDGED = "--no-checks ";

    @TempDir
    private Path folder;

    private static void assertWarned(JsonNode summary, String... words) {
        assertThat(Study.warnings(summary)).singleElement().asString().contains(words);
    }

    @Test
    void twoRunsThatWereCalibratedTogetherNeedAnAcceptanceEach() {
        Path good = Study.simulate(folder, LHC + " --run good").file();
        Path weak = Study.simulate(folder, LHC + " --run weak --seed 2 --hole 40..100:loss=0.6")
                .file();
        Path table = folder.resolve("table.csv");
        String options = "--json --acceptance " + table;

        Cli.run("calibrate", good, weak, "--output", table).succeeded();
        assertThat(Study.warnings(
                        Cli.run("analyse", good, weak, UNJUDGED + options).json()))
                .anyMatch(warning -> warning.contains("differs between the runs") && warning.contains("--by-run"))
                .noneMatch(warning -> warning.contains("--harmonics"));

        Cli.run("calibrate", good, weak, "--by-run --output", table).succeeded();
        JsonNode mended = Cli.run("analyse", weak, good, UNJUDGED + options).json();
        assertThat(Study.warnings(mended)).isEmpty();
        Study.assertRight(mended, "/harmonics/1/cumulant2", 0.03, 0.001);

        Study.simulate(folder, "--preset lhc --events 5 --run weak --acceptance " + table);
        Path third =
                Study.simulate(folder, "--preset lhc --events 5 --run third").file();
        Cli.run("analyse", third, options).failed(1, "no rows for the run \"third\"", "good, weak");
    }

    @Test
    void aCentralityFromZeroToOneIsNoticed() {
        Study run = Study.of(
                folder.resolve("fraction.avro"),
                Runs.events(SimulationSettings.lhcPbPb().events(400)).peek(event -> {
                    event.setCentrality(event.getCentrality() / 100);
                    event.setRun("r");
                    event.setTime(Instant.EPOCH);
                }));

        assertWarned(run.analyse(UNJUDGED), "looks like a fraction", "--column centrality=100*centrality");
        assertThat(Study.warnings(run.analyse(UNJUDGED + "--column centrality=100*centrality")))
                .isEmpty();
    }

    @Test
    void theMostCentralPercentIsNotTakenForAFraction() {
        Summary summary = Runs.summary(
                SimulationSettings.lhcPbPb()
                        .events(200)
                        .geometry(new Geometry(1, 0, Geometry.ReactionPlane.HIDDEN, false)),
                Runs.settings());

        assertThat(summary.getWarnings()).isEmpty();
    }

    @Test
    void aCentralityThatStandsForUnknownIsWarnedOf() {
        Study run = Study.simulate(folder, "--preset pbpb --events 50");
        assertWarned(run.analyse(UNJUDGED + "--column centrality=centrality-30"), "a centrality outside 0 to 100%");
    }

    @Test
    void aDirectedFlowThatIsOddInEtaIsSeenBesideAHole() {
        Study run = Study.simulate(folder, LHC + " --v1-slope 0.08 --hole 100..160");
        String options = UNJUDGED + "--eta-gap 0.4 " + run.calibrate("");

        assertWarned(run.analyse(options), "v1{2}", "leaks through the hole", "Add 1 to --harmonics");

        JsonNode mended = run.analyse(options + " --harmonics 1,2,3,4");
        Study.assertRight(mended, "/harmonics/1/subevent", 0.08, 0.002);
        assertThat(Study.warnings(mended)).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"6,'2,3,4'", "6,2", "16,'2,3,4'"})
    void aDetectorOfFewChannelsIsNamed(int channels, String harmonics) {
        Study run = Study.simulate(folder, "--preset lhc --events 100");
        double width = 2 * Math.PI / channels;

        assertWarned(
                run.analyse(UNJUDGED + "--harmonics " + harmonics + " --column phi=(floor(phi/" + width + ")+0.5)*"
                        + width),
                "only about " + channels + " values",
                "orders under K/2");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void samplesOfOneHydrodynamicEventAreNotTakenForIndependent(boolean fixedPlane) {
        Random random = new Random(1);
        List<Flow> hydro = Stream.generate(() -> {
                    double x = 0.07 + 0.025 * random.nextGaussian();
                    double y = 0.025 * random.nextGaussian();
                    double plane = Math.atan2(y, x) / 2 + (fixedPlane ? 0 : random.nextDouble(Math.PI));
                    return new Flow(List.of(new Harmonic(2, Math.hypot(x, y), plane)));
                })
                .limit(60)
                .toList();
        Study run =
                Study.of(folder.resolve("hydro.avro"), IntStream.range(0, 3000).mapToObj(number -> {
                    Event event = new Event();
                    event.setRun("hydro");
                    event.setNumber(number);
                    event.setTime(Instant.EPOCH);
                    event.setPhi(Arrays.stream(Simulator.azimuths(hydro.get(number / 50), 300, number))
                            .mapToObj(phi -> (float) phi)
                            .toList());
                    return event;
                }));
        String options = UNJUDGED + (fixedPlane ? "--rotate-events" : "");

        assertWarned(run.analyse(options), "samples of one hydrodynamic event", "--where");
        assertThat(Study.warnings(run.analyse(options.strip() + " --where event%50==0")))
                .isEmpty();
    }

    @Test
    void theXAxisIsNotTakenForThePlaneWithoutAWord() {
        Study run = Study.simulate(folder, "--preset lhc --events 100");

        assertWarned(run.analyse("--plane known"), "has taken the x axis");
        assertThat(Study.warnings(run.analyse("--plane known --column reaction_plane=0")))
                .isEmpty();
    }

    @Test
    void aHoleInAReferenceRegionIsSeenThoughItsParticlesAreNotFitted() {
        Study run = Study.simulate(folder, LHC + " --eta-range 0.8 --forward 3..5:0.5:0.7 --hole 0..50:eta=3..");
        String options = UNJUDGED + "--region far:eta=3..5:reference --correlator c=all{2}far{-2}";

        JsonNode holed = run.analyse(options);
        assertWarned(holed, "the reference region far");
        assertThat(Study.value(holed, "/meanMultiplicity")).isEqualTo(600);

        JsonNode mended = run.analyse(options + " " + run.calibrate("--eta-cells=-1,1,5"));
        assertThat(Study.warnings(mended)).isEmpty();
        Study.assertRight(mended, "/defined/c", 0.7 * 0.08 * 0.08, 2e-4);
    }
}
