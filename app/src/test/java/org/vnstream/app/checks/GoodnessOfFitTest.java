package org.vnstream.app.checks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.vnstream.analysis.RunAnalysis;
import org.vnstream.analysis.event.GoodnessOfFit;
import org.vnstream.avro.SampleRole;
import org.vnstream.producer.simulation.Simulator;

class GoodnessOfFitTest {
    private final WatchedRun run = new WatchedRun();

    @Test
    void anEventsPortraitAgreesWithItsFitUnlessASectorIsMissing() {
        RunAnalysis analysis = RunAnalysis.of(run.settings);
        GoodnessOfFit goodnessOfFit = new GoodnessOfFit();
        ToDoubleFunction<Double> meanRatio = efficiency -> {
            Simulator simulator = new Simulator(run.beam
                    .get()
                    .multiplicity(1000)
                    .fault(WatchedRun.sector(0, 20, efficiency))
                    .endless()
                    .build());
            return IntStream.range(0, 300)
                    .mapToObj(number -> goodnessOfFit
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
}
