package org.vnstream.app.physics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.vnstream.app.rig.Runs.assertSame;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.vnstream.app.rig.Cli;

/** A centrality from the rank of events, and an acceptance that depends on it. */
class CentralityTest {
    private static final String RUN = "--preset pbpb --events 1000 --multiplicity 50..500 --forward 3..5:0.5:0.7";

    @TempDir
    private Path folder;

    private static List<Long> counts(JsonNode summary) {
        return summary.get("byClass")
                .valueStream()
                .map(one -> one.at("/events/fitted").asLong())
                .toList();
    }

    @ParameterizedTest
    @ValueSource(strings = {"impact", "all", "far"})
    void theEdgesThatArePrintedGiveTheSameClassesWithoutARank(String by) {
        Study run = Study.simulate(folder, RUN);
        String options = "--no-checks --region far:eta=3..5:reference --pt-min 0.3";

        Cli ranked = Cli.run(
                        "analyse", run.file(), options, "--json --classes centrality:0,10,40,100 --centrality-by " + by)
                .succeeded();
        List<Long> live = new ArrayList<>(
                counts(run.analyse(options + " " + ranked.err().replaceAll("(?s).*(--classes \\S+).*", "$1"))));
        if (!by.equals("impact")) {
            Collections.reverse(live);
        }

        assertThat(live).isEqualTo(counts(ranked.json()));
        // Events of equal multiplicity share a class.
        assertThat(live.get(0)).isCloseTo(100, within(by.equals("impact") ? 0L : 10L));
        assertThat(Study.value(ranked.json(), "/byClass/0/meanMultiplicity"))
                .isGreaterThan(2 * Study.value(ranked.json(), "/byClass/2/meanMultiplicity"));
    }

    @Test
    void eventsAreRankedByTheirWeightsIfThoseAreApplied() {
        JsonNode summary = Study.simulate(folder, RUN)
                .analyse("--no-checks --centrality-by impact --classes centrality:0,50,100 --event-weights"
                        + " --column event_weight=centrality<30?3:1");

        // The central half of the events has three quarters of the weight.
        assertThat(counts(summary).get(0)).isCloseTo(333, within(25L));
    }

    @Test
    void whatCannotBeRankedIsRefused() {
        Path file = Study.simulate(folder, "--preset lhc --events 20").file();

        Cli.run("analyse", file, "--centrality-by impact").failed(1, "--centrality-by needs the impact parameter");
        Cli.run("analyse", file, "--centrality-by all").failed(1, "no two differ in their multiplicity");
        Cli.run("analyse", file, "--centrality-by far").failed(2, "--centrality-by names a region");
    }

    @Test
    void anAcceptanceByCentralityAndRunMendsAHoleThatOnlyCentralEventsOfOneRunHave() {
        Study run = Study.of(
                folder.resolve("runs.avro"),
                Runs.events(Runs.lhcLike().events(3000).multiplicity(500)).peek(event -> {
                    event.setRun(event.getNumber() < 1500 ? "first, \"a\"" : "007");
                    event.setTime(Instant.ofEpochMilli(10 * event.getNumber()));
                    event.setCentrality(event.getNumber() % 50.0);
                    if (event.getNumber() >= 1500 && event.getCentrality() < 25) {
                        event.setPhi(event.getPhi().stream()
                                .filter(phi -> phi > Math.toRadians(40))
                                .toList());
                    }
                }));

        String options = run.calibrate("--by-run --centrality-cells 0,25,50");
        JsonNode summary = run.analyse("--no-checks " + options);

        assertThat(Study.warnings(summary)).isEmpty();
        Study.assertRight(summary, "/harmonics/0/cumulant2", 0.08, 0.001);
        Study.assertRight(summary, "/harmonics/1/cumulant2", 0.03, 0.001);
        assertSame(
                Cli.run("replay", run.file(), "--json " + options)
                        .succeeded()
                        .json()
                        .get("harmonics"),
                summary.get("harmonics"),
                "replay");
    }
}
