package org.vnstream.app.checks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.vnstream.analysis.RunAnalysis;
import org.vnstream.analysis.detector.Conditions;
import org.vnstream.analysis.event.Portraits;
import org.vnstream.analysis.sums.Sums;
import org.vnstream.avro.Alert;
import org.vnstream.avro.Change;
import org.vnstream.avro.Event;
import org.vnstream.avro.HarmonicSummary;
import org.vnstream.avro.RunSettings;
import org.vnstream.avro.SampleRole;
import org.vnstream.avro.Sector;
import org.vnstream.avro.Summary;
import org.vnstream.monitor.correction.Correction;
import org.vnstream.producer.simulation.Fault;
import org.vnstream.producer.simulation.SimulationSettings;
import org.vnstream.producer.simulation.Simulator;

class CorrectionTest {
    private final WatchedRun run = new WatchedRun();

    @Test
    void aDeadPatchWithEdgesInsideBinsIsMaskedAndTheFlowIsTrueAgain() {
        run.beam = () -> SimulationSettings.builder()
                .flow(Map.of(2, 0.1, 3, 0.03))
                .multiplicity(800)
                .kinematics(true);
        Fault patch = new Fault.Loss(
                0,
                Long.MAX_VALUE,
                (phi, pt, eta, charge, z) ->
                        (phi > Math.toRadians(333) || phi < Math.toRadians(27)) && eta > 0.03 ? 0 : 1);
        run.pass(5);
        assertThat(run.pass(1, patch)).hasSize(1);
        Change change = Correction.of(run.settings, run.alerts.get(0), List.of());
        assertThat(change.getMasks()).hasSize(1);

        assertThat(pullOfV3(run.settings, patch)).isGreaterThan(10);
        assertThat(pullOfV3(Conditions.with(run.settings, change), patch)).isBetween(-4.0, 4.0);
    }

    @Test
    void aWeakSectorIsMeasuredAndTheOthersStayExactlyHealthy() {
        run.beam =
                () -> SimulationSettings.builder().flow(Map.of(2, 0.1, 3, 0.03)).multiplicity(800);
        Fault weak = WatchedRun.sector(100, 140, 0.4);
        run.pass(5);
        Alert alert = run.pass(1, weak).get(0);
        assertThatThrownBy(() -> Correction.of(run.settings, alert, List.of())).hasMessageContaining("another window");
        Summary window = analysed(run.settings, weak, 10_000);
        window.setStart(run.now());
        Change change = Correction.of(run.settings, alert, List.of(window));

        assertThat(change.getAcceptance().getSectors())
                .extracting(Sector::getEfficiency)
                .filteredOn(value -> value != 1)
                .hasSize(4)
                .allSatisfy(value -> assertThat(value).isBetween(0.38, 0.42));
        assertThat(pullOfV3(Conditions.with(run.settings, change), weak)).isBetween(-4.0, 4.0);
    }

    @Test
    void anEventsPortraitAgreesWithItsFitUnlessASectorIsMissing() {
        RunAnalysis analysis = RunAnalysis.of(run.settings);
        Portraits portraits = new Portraits();
        ToDoubleFunction<Double> meanRatio = efficiency -> {
            Simulator simulator = new Simulator(run.beam
                    .get()
                    .multiplicity(1000)
                    .fault(WatchedRun.sector(0, 20, efficiency))
                    .endless()
                    .build());
            return IntStream.range(0, 300)
                    .mapToObj(number -> portraits
                            .of(analysis.analyse(simulator.event(number)))
                            .sample(SampleRole.WORST))
                    .mapToDouble(sample -> sample.getChiSquared() / sample.getDof())
                    .average()
                    .orElseThrow();
        };

        // Four errors of the mean of 300 such ratios.
        assertThat(meanRatio.applyAsDouble(1.0)).isCloseTo(1, within(4 * Math.sqrt(2.0 / 29 / 300)));
        assertThat(meanRatio.applyAsDouble(0.0)).isGreaterThan(2);
    }

    private double pullOfV3(RunSettings settings, Fault fault) {
        HarmonicSummary v3 = analysed(settings, fault, 20_000).getHarmonics().get(1);
        return (v3.getCumulant2() - 0.03) / v3.getCumulant2Error();
    }

    private Summary analysed(RunSettings settings, Fault fault, int firstEvent) {
        RunAnalysis analysis = RunAnalysis.of(settings);
        Simulator simulator =
                new Simulator(run.beam.get().fault(fault).endless().build());
        Sums sums = analysis.emptySums();
        for (int number = firstEvent; number < firstEvent + 1500; number++) {
            Event event = simulator.event(number);
            event.setTime(Instant.EPOCH);
            analysis.add(analysis.analyse(event), sums);
        }
        return analysis.summarise(sums, false);
    }
}
