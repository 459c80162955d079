package org.vnstream.benchmarks.pipeline;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.kafka.common.utils.Utils;
import org.vnstream.analysis.RunAnalysis;
import org.vnstream.benchmarks.Release;
import org.vnstream.benchmarks.Rows;
import org.vnstream.benchmarks.real.AnalysisCost;
import org.vnstream.benchmarks.real.Workload;

/** The benchmarks that need Kafka. They take up to 6 GB of disk. */
public final class PipelineBenchmark {
    private static final long BARE_EVENTS = 400_000;
    private static final long REAL_EVENTS = 80_000;
    private static final int LONG_RUN_PARTS = 8;

    private final Path folder;
    private final InOneJvm jvm;

    private PipelineBenchmark(Path folder) {
        this.folder = folder;
        jvm = new InOneJvm(folder);
    }

    public static void main(String[] args) throws IOException {
        Path folder = Files.createTempDirectory("vnstream-benchmark-");
        Rows.print(
                "%d cores, Java %d, %s kernel.",
                Runtime.getRuntime().availableProcessors(), Runtime.version().feature(), RunAnalysis.kernel());
        try {
            PipelineBenchmark benchmark = new PipelineBenchmark(folder);
            switch (args[0]) {
                case "pipeline" -> benchmark.bare();
                case "real" -> benchmark.real();
                case "memory" -> benchmark.memory();
                case "scaling" -> benchmark.scaling();
                case "replay" -> new AgainstRelease(folder).replay();
                case "serve" -> new AgainstRelease(folder).serve();
                default -> throw new IllegalArgumentException("there is no benchmark " + args[0]);
            }
        } finally {
            Utils.delete(folder.toFile());
        }
    }

    private void bare() throws IOException {
        Load load = new Load(Workload.bare());
        // The first round only lets the compiler do its work.
        jvm.round(load, BARE_EVENTS, 2);
        jvm.latency(load, jvm.median("bare angles", load, BARE_EVENTS, 2, 0.56).pipeline() / 2);
        Launched launched = new Launched(Release.ROOT, folder);
        launched.time("", "simulate --events 100 --output small.avro");
        double seconds = launched.time("", "replay small.avro").wall();
        Rows.print("replay of 100 events, start to exit: %.1f s; %s", seconds, Rows.atMost(seconds, 12));
    }

    private void real() {
        Workload real = Workload.real();
        AnalysisCost cost = AnalysisCost.of(real);
        Rows.print(
                "analysis with sums and checks: %.0f us, Q-vector loop: %.1f us, ratio %.1f; %s",
                cost.analysisMicros(), cost.loopMicros(), cost.ratio(), Rows.atMost(cost.ratio(), 3));
        Load load = new Load(real);
        jvm.round(load, REAL_EVENTS, 2);
        double plain = jvm.median("real workload", load, REAL_EVENTS, 2, 0.5).pipeline();
        jvm.latency(load, plain / 2);
        real.settings().setPacked(true);
        double packed =
                jvm.median("the same, packed", load, REAL_EVENTS, 2, 0.5).pipeline();
        Rows.print("packed / plain: %.2f; %s", packed / plain, Rows.atLeast(packed / plain, 1.5));
    }

    /** Runs of 80 windows, one after another. */
    private void memory() throws IOException {
        Load load = new Load(Workload.real());
        try (Launched.Served served = new Launched(Release.ROOT, folder).serve("")) {
            for (int part = 1; part <= LONG_RUN_PARTS; part++) {
                load.sendAtOnce(served.cluster(), "run" + part, REAL_EVENTS, 100);
                served.awaitLine(" COMPLETE");
                Rows.print(
                        "serve at its top rate, after %,d events: at most %d MB resident; %s",
                        part * REAL_EVENTS, served.peakMegabytes(), Rows.atMost((double) served.peakMegabytes(), 1500));
            }
        }
    }

    /** A run has at most 20 classes, so these all start from two. */
    private void scaling() {
        Workload.Size usual = new Workload.Size(1, 1, 2);
        Load load = new Load(Workload.real(usual));
        jvm.cost(load, REAL_EVENTS, 1000);
        InOneJvm.Cost base = jvm.cost(load, REAL_EVENTS, 1000);
        Rows.print(
                "the usual: %.0f us of CPU an event, and %.0f MB of live heap",
                base.microsPerEvent(), base.megabytes());
        scaled("windows", jvm.cost(load, REAL_EVENTS, 100), base);
        scaled("classes", jvm.cost(new Load(Workload.real(new Workload.Size(1, 1, 20))), REAL_EVENTS, 1000), base);
        scaled("cells", jvm.cost(new Load(Workload.real(new Workload.Size(1, 10, 2))), REAL_EVENTS, 1000), base);
        scaled(
                "particles",
                jvm.cost(new Load(Workload.real(new Workload.Size(10, 1, 2))), REAL_EVENTS / 10, 100),
                base);
    }

    private static void scaled(String what, InOneJvm.Cost cost, InOneJvm.Cost base) {
        double time = cost.microsPerEvent() / base.microsPerEvent();
        double heap = cost.megabytes() / base.megabytes();
        Rows.print(
                "ten times the %s: %.1f times the CPU, %.1f times the heap; %s",
                what, time, heap, Rows.atMost(Math.max(time, heap), 10));
    }
}
