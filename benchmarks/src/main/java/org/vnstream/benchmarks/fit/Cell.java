package org.vnstream.benchmarks.fit;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Objects;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/**
 * One method of {@link Timed}, measured in a JVM of its own.
 *
 * @param parameters names and values in turn, where they differ from the defaults
 */
record Cell(Jvm jvm, String method, List<String> parameters) {

    /** Which kernel the JVM gets. */
    enum Jvm {
        VECTOR("-Dvnstream.kernel=vector"),
        AVX2("-XX:UseAVX=2"),
        SCALAR("-Dvnstream.kernel=scalar");

        private final String option;

        Jvm(String option) {
            this.option = option;
        }

        static boolean hasAvx512() {
            return "amd64".equals(System.getProperty("os.arch"))
                    && ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class)
                            .getVMOption("UseAVX")
                            .getValue()
                            .equals("3");
        }
    }

    /** For one event. */
    record Cost(double micros, double bytes) {}

    Cost measure() {
        ChainedOptionsBuilder options = new OptionsBuilder()
                .include(Timed.class.getName() + "." + method + "$")
                // A heap that is touched beforehand keeps the first page faults out of the times.
                .jvmArgs("--add-modules=jdk.incubator.vector", "-XX:+UseParallelGC", jvm.option)
                .jvmArgsAppend("-Xms256m", "-Xmx256m", "-XX:+AlwaysPreTouch")
                .forks(1)
                .warmupIterations(3)
                .warmupTime(TimeValue.seconds(1))
                .measurementIterations(7)
                .measurementTime(TimeValue.milliseconds(500))
                .addProfiler(GCProfiler.class)
                .shouldFailOnError(true)
                .verbosity(VerboseMode.SILENT);
        for (int i = 0; i < parameters.size(); i += 2) {
            options.param(parameters.get(i), parameters.get(i + 1));
        }
        try {
            RunResult result = new Runner(options.build()).runSingle();
            return new Cost(
                    result.getPrimaryResult().getStatistics().getPercentile(50),
                    Objects.requireNonNull(result.getSecondaryResults().get("gc.alloc.rate.norm"))
                            .getStatistics()
                            .getPercentile(50));
        } catch (RunnerException e) {
            throw new IllegalStateException("cannot measure " + this, e);
        }
    }
}
