package org.vnstream.benchmarks.real;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.vnstream.analysis.RunAnalysis;
import org.vnstream.analysis.event.AnalysedEvent;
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
    private final ToDoubleFunction<AnalysedEvent> rank;

    public AnalysisCost(Workload workload) {
        pool = workload.pool();
        try {
            analysis = withChecks(workload.settings());
            rank = rankAsSample();
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("cannot plan the run", e);
        }
    }

    private static RunAnalysis withChecks(RunSettings settings) throws ReflectiveOperationException {
        Class<?> plan = either("org.vnstream.monitor.RunPlan", "org.vnstream.processor.run.RunPlan");
        return (RunAnalysis) plan.getMethod("analysis")
                .invoke(plan.getMethod("of", RunSettings.class).invoke(null, settings));
    }

    private static ToDoubleFunction<AnalysedEvent> rankAsSample() throws ReflectiveOperationException {
        Class<?> type = either("org.vnstream.analysis.event.GoodnessOfFit", "org.vnstream.analysis.event.Portraits");
        Object goodnessOfFit = type.getConstructor().newInstance();
        Method of = type.getMethod("of", AnalysedEvent.class);
        Method rank = of.getReturnType().getMethod("rank", SampleRole.class);
        return event -> {
            try {
                return (double) rank.invoke(of.invoke(goodnessOfFit, event), SampleRole.WORST);
            } catch (ReflectiveOperationException e) {
                throw new LinkageError("cannot rank the event", e);
            }
        };
    }

    /** This class also runs on the jars of release 0.2, where some classes have other names. */
    private static Class<?> either(String today, String inRelease) throws ClassNotFoundException {
        try {
            return Class.forName(today);
        } catch (ClassNotFoundException e) {
            return Class.forName(inRelease);
        }
    }

    /** Its analysis, with its sums and checks. */
    public double ofAnalysis() {
        List<Sums> byClass =
                analysis.classNames().stream().map(name -> analysis.emptySums()).toList();
        return micros(pool.size(), index -> {
            AnalysedEvent analysed = analysis.analyse(pool.get(index));
            analysis.add(analysed, byClass.get(analysed.classIndex()));
            return analysed.flow.status().isFitted() ? rank.applyAsDouble(analysed) : 0;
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
