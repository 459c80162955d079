package org.vnstream.benchmarks.pipeline;

import java.nio.file.Path;
import java.time.Duration;
import org.vnstream.benchmarks.Release;
import org.vnstream.benchmarks.real.Workload;
import org.vnstream.producer.publish.StopSignal;

/** The costs of commands beside those of release 0.2, each started by its own launcher. */
final class Commands {
    /** These three make the real workload on the command line. */
    private static final String SIMULATION =
            " --preset pbpb --vertex-sigma 5 --hole 100..130:eta=0.. --hole 250..290:pt=..0.5:loss=0.4";

    private static final String CELLS = " --eta-cells=-0.8001,-0.4,0,0.4,0.8001 --pt-cells 0,0.5,1,100 --by-charge";
    private static final String PHYSICS = " --acceptance cells.csv --likelihood conditional --eta-gap 0.4"
            + " --pt-bins 0.2,0.4,0.6,0.8,1,1.5,2,5 --eta-bins=-0.8,-0.4,0,0.4,0.8"
            + " --classes centrality:0,5,10,20,30,40,50,60 --symmetric-cumulants --unfold";

    private static final int FEW = 20_000;
    private static final int MANY = 100_000;
    private static final int TREE_EVENTS = 20_000;
    private static final int LONG_RUN_PARTS = 6;
    private static final Duration MINUTE = Duration.ofMinutes(1);

    private final Launched ours;
    private final Launched release;

    Commands(Path folder) {
        ours = new Launched(Release.ROOT, folder);
        release = new Launched(Release.checkout(), folder);
        // The launcher may have to build first.
        ours.time("", "--version");
    }

    void start() {
        Target.atMost("CPU of --version, s", 0.8, 0.3)
                .measure(ours, release, 1, 5, side -> side.time("", "--version").cpu());
        try (Launched.Served served = ours.serve()) {
            new StopSignal().await(Duration.ofSeconds(10));
            Target.atMost("CPU of alerts, s", 0.8, 0.3)
                    .measure(
                            ours,
                            release,
                            1,
                            5,
                            side -> side.time("", "alerts --sink " + served.dashboard())
                                    .cpu());
        }
    }

    /** The tree is written by the tests' own writer. */
    void analyse() {
        Release.shell(
                "java -cp \"$1\" org.vnstream.formats.root.LargeTree \"$2\" " + TREE_EVENTS,
                Release.ROOT.resolve("formats/target/test-classes") + ":" + System.getProperty("java.class.path"),
                ours.folder().toString());
        Target.atMost("CPU of analyse on a ZSTD tree of 20,000 events, s", 0.7, 0.25)
                .measure(
                        ours,
                        release,
                        1,
                        5,
                        side -> side.time("", "analyse events.root --eta-gap 0.4")
                                .cpu());
    }

    void replay() {
        calibrate();
        release.time("", "simulate --output many.avro --events " + MANY + SIMULATION);
        Target.atMost("CPU for a further event of replay, us", 0.7, 0.4)
                .measure(
                        ours,
                        release,
                        0,
                        1,
                        side -> 1e6
                                * (side.time("", "replay many.avro" + PHYSICS).cpu()
                                        - side.time("", "replay few.avro" + PHYSICS)
                                                .cpu())
                                / (MANY - FEW));
    }

    void serve() {
        calibrate();
        Target.atMost("CPU of serve at 250 Hz with 8 classes, s in its second minute", 0.7, 0.4)
                .measure(ours, release, 0, 1, this::secondMinute);
    }

    /** Runs of 80 windows, one after another, as fast as {@code serve} takes them. */
    void memory() {
        Load load = new Load(Workload.real());
        Target.atMost("resident memory of serve at its top rate, MB", 1, 1).measure(ours, release, 0, 1, side -> {
            try (Launched.Served served = side.serve()) {
                for (int part = 1; part <= LONG_RUN_PARTS; part++) {
                    load.sendAtOnce(served.cluster(), "run" + part, PipelineBenchmark.REAL_EVENTS, 100);
                    served.awaitLine(" COMPLETE");
                }
                return served.peakMegabytes();
            }
        });
    }

    private void calibrate() {
        release.time("", "simulate --output few.avro --events " + FEW + SIMULATION);
        release.time("", "calibrate few.avro --output cells.csv" + CELLS);
    }

    private double secondMinute(Launched side) {
        try (Launched.Served served = side.serve()) {
            Process producer =
                    release.start("simulate --run r --event-rate 250 --speed 1x --duration 1h --bootstrap-server "
                            + served.cluster().bootstrapServers() + SIMULATION + PHYSICS);
            try {
                new StopSignal().await(MINUTE);
                double before = served.cpuSeconds();
                new StopSignal().await(MINUTE);
                if (!producer.isAlive()) {
                    throw new IllegalStateException("the producer has ended");
                }
                return served.cpuSeconds() - before;
            } finally {
                producer.destroy();
                producer.onExit().join();
            }
        }
    }
}
