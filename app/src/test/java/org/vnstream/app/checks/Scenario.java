package org.vnstream.app.checks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.vnstream.avro.Alert;
import org.vnstream.avro.HarmonicSummary;
import org.vnstream.monitor.quality.JudgedRun;
import org.vnstream.producer.simulation.SimulationSettings;

/**
 * A short shift, with windows of 110 events of 300 tracks. Its good windows must always give the true flow.
 *
 * @param quality what its windows must end with, as a regular expression: G for good, B for bad, N for not judged
 * @param play the faults and actions
 */
record Scenario(String quality, Consumer<WatchedRun> play) {
    static SimulationSettings.Builder beam() {
        return SimulationSettings.builder()
                .flow(Map.of(2, 0.08, 3, 0.03))
                .multiplicity(300)
                .kinematics(true);
    }

    void verify() {
        WatchedRun run = new WatchedRun();
        run.settings.setBaselineWindows(10);
        run.events = 110;
        run.beam = Scenario::beam;
        play.accept(run);

        JudgedRun judged = run.end();
        String letters = judged.quality().ranges().stream()
                .map(range -> range.quality().name().substring(0, 1).repeat((int)
                        Duration.between(range.start(), range.end()).toSeconds()))
                .collect(Collectors.joining());
        assertThat(letters)
                .as(() -> run.alerts.stream().map(Alert::getReason).collect(Collectors.joining("\n")))
                .matches(quality);
        assertThat(judged.quality().notes()).isEmpty();
        for (HarmonicSummary harmonic : judged.summary().getGood().getHarmonics()) {
            if (harmonic.getN() < 4) {
                assertThat(harmonic.getCumulant2())
                        .isCloseTo(harmonic.getN() == 2 ? 0.08 : 0.03, within(4 * harmonic.getCumulant2Error()));
            }
        }
    }
}
