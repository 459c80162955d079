package org.vnstream.benchmarks.alerts;

import java.time.Instant;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import org.vnstream.avro.Alert;
import org.vnstream.avro.AlertState;
import org.vnstream.avro.RunSettings;
import org.vnstream.monitor.checks.RunChecks;
import org.vnstream.monitor.watches.Watches;

/** The checks of one run, fed with drawn windows. */
final class Shift {
    private final Watches watches;
    private final RunChecks checks;
    private final Random random;
    private final long windowMs;
    private long windows;

    Shift(RunSettings settings, long seed) {
        watches = new Watches(settings);
        windowMs = settings.getWindowMs();
        checks = new RunChecks("study", settings, watches, unused -> null, unused -> null);
        random = new Random(new SplittableRandom(seed).nextLong());
    }

    /** The alerts that fire with a window of the events that {@code fill} draws, each of which comes {@code copies} times. */
    List<Alert> next(int copies, BiConsumer<Random, Draw> fill) {
        Draw draw = new Draw(watches);
        fill.accept(random, draw);
        return checks
                .judge(
                        Instant.ofEpochMilli(windowMs * windows++),
                        List.of(draw.finish(copies, random)),
                        RunChecks.Extent.FULL,
                        Instant.EPOCH)
                .stream()
                .filter(alert -> alert.getState() == AlertState.FIRING)
                .toList();
    }
}
