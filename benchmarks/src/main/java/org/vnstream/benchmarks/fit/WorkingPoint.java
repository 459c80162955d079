package org.vnstream.benchmarks.fit;

import java.util.Map;
import java.util.stream.IntStream;
import org.vnstream.producer.simulation.SimulationSettings;
import org.vnstream.producer.simulation.Simulator;
import org.vnstream.schemas.FloatColumn;

/** The flow that events are drawn with, in random planes. */
public enum WorkingPoint {
    LHC,
    PAPER;

    Simulator simulator(int multiplicity) {
        Map<Integer, Double> flow = this == LHC ? SimulationSettings.LHC_FLOW : SimulationSettings.PAPER_FLOW;
        return new Simulator(SimulationSettings.builder()
                .flow(flow)
                .multiplicity(multiplicity)
                .build());
    }

    /** The azimuths of a million particles: too many events for a branch predictor to learn. */
    float[][] events(int multiplicity) {
        Simulator simulator = simulator(multiplicity);
        return IntStream.range(0, 1_000_000 / multiplicity)
                .mapToObj(number -> FloatColumn.values(simulator.event(number).getPhi()))
                .toArray(float[][]::new);
    }
}
