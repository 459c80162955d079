package org.vnstream.benchmarks.real;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.vnstream.analysis.RunAnalysis;
import org.vnstream.analysis.event.AnalysedEvent;
import org.vnstream.analysis.event.Portraits;
import org.vnstream.analysis.sums.Sums;
import org.vnstream.avro.Event;
import org.vnstream.avro.SampleRole;
import org.vnstream.benchmarks.fit.Timed;
import org.vnstream.monitor.RunPlan;
import org.vnstream.schemas.FloatColumn;

/** The CPU time of an event's analysis with its sums and checks, and of a Q-vector loop over the same events, in turns. */
public record AnalysisCost(double analysisMicros, double loopMicros) {
    private static final int WARM_UP = 10;

    private static final int ROUNDS = 15;

    public double ratio() {
        return analysisMicros / loopMicros;
    }

    /** Of the round with the median ratio. */
    public static AnalysisCost of(Workload workload) {
        RunAnalysis analysis = RunPlan.of(workload.settings()).analysis();
        Portraits portraits = new Portraits();
        List<AnalysisCost> costs = new ArrayList<>();
        for (int round = 0; round < WARM_UP + ROUNDS; round++) {
            List<Sums> byClass = analysis.classNames().stream()
                    .map(name -> analysis.emptySums())
                    .toList();
            costs.add(new AnalysisCost(
                    micros(workload, event -> {
                        AnalysedEvent analysed = analysis.analyse(event);
                        analysis.add(analysed, byClass.get(analysed.classIndex()));
                        return portraits.of(analysed).rank(SampleRole.WORST);
                    }),
                    micros(
                            workload,
                            event -> Arrays.stream(Timed.qVectors(FloatColumn.values(event.getPhi())))
                                    .sum())));
        }
        return costs.stream()
                .skip(WARM_UP)
                .sorted(Comparator.comparingDouble(AnalysisCost::ratio))
                .toList()
                .get(ROUNDS / 2);
    }

    private static double micros(Workload workload, ToDoubleFunction<Event> work) {
        ThreadMXBean clock = ManagementFactory.getThreadMXBean();
        long began = clock.getCurrentThreadCpuTime();
        // The sum keeps the compiler from dropping the work.
        if (Double.isNaN(workload.pool().stream().mapToDouble(work).sum())) {
            throw new IllegalStateException("an event has no result");
        }
        return (clock.getCurrentThreadCpuTime() - began) / 1e3 / workload.pool().size();
    }
}
