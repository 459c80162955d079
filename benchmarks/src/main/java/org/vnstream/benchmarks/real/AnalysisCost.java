package org.vnstream.benchmarks.real;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.vnstream.analysis.RunAnalysis;
import org.vnstream.analysis.event.AnalysedEvent;
import org.vnstream.analysis.event.GoodnessOfFit;
import org.vnstream.analysis.sums.Sums;
import org.vnstream.avro.Event;
import org.vnstream.avro.RunSettings;
import org.vnstream.avro.SampleRole;
import org.vnstream.benchmarks.fit.Timed;
import org.vnstream.schemas.FloatColumn;

/** The CPU time for each event of a workload, in microseconds, over one pass through its pool. */
public final class AnalysisCost {
    private final List<Event> pool;
    private final RunAnalysis analysis;
    private final GoodnessOfFit goodnessOfFit = new GoodnessOfFit();

    public AnalysisCost(Workload workload) {
        pool = workload.pool();
        analysis = withChecks(workload.settings());
    }

    /** Release 0.2 has the plan of a run in another package. */
    private static RunAnalysis withChecks(RunSettings settings) {
        boolean today = AnalysisCost.class.getResource("/org/vnstream/monitor/RunPlan.class") != null;
        try {
            Class<?> plan =
                    Class.forName(today ? "org.vnstream.monitor.RunPlan" : "org.vnstream.processor.run.RunPlan");
            return (RunAnalysis) plan.getMethod("analysis")
                    .invoke(plan.getMethod("of", RunSettings.class).invoke(null, settings));
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("cannot plan the run", e);
        }
    }

    /** Its analysis, with its sums and checks. */
    public double ofAnalysis() {
        List<Sums> byClass =
                analysis.classNames().stream().map(name -> analysis.emptySums()).toList();
        return micros(pool.size(), index -> {
            AnalysedEvent analysed = analysis.analyse(pool.get(index));
            analysis.add(analysed, byClass.get(analysed.classIndex()));
            return analysed.flow.status().isFitted()
                    ? goodnessOfFit.of(analysed).rank(SampleRole.WORST)
                    : 0;
        });
    }

    /** A plain Q-vector loop. */
    public double ofLoop() {
        return micros(
                pool.size(),
                index -> Arrays.stream(Timed.qVectors(
                                FloatColumn.values(pool.get(index).getPhi())))
                        .sum());
    }

    /** For each of some pieces of work. */
    public static double micros(int count, IntToDoubleFunction work) {
        ThreadMXBean clock = ManagementFactory.getThreadMXBean();
        long began = clock.getCurrentThreadCpuTime();
        // The sum keeps the compiler from dropping the work.
        if (Double.isNaN(IntStream.range(0, count).mapToDouble(work).sum())) {
            throw new IllegalStateException("an event has no result");
        }
        return (clock.getCurrentThreadCpuTime() - began) / 1e3 / count;
    }
}
