package org.vnstream.app.output;

import java.time.Duration;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import me.tongfei.progressbar.ConsoleProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import org.jspecify.annotations.Nullable;

/** Shows how long work is going: a bar on a terminal, and a line now and then in a log. Short work shows nothing. */
public final class Progress implements AutoCloseable {
    private static final long BAR_AFTER_NANOS = Duration.ofSeconds(1).toNanos();
    private static final long REDRAW_NANOS = Duration.ofMillis(100).toNanos();
    private static final long LINE_EVERY_NANOS = Duration.ofSeconds(10).toNanos();
    private static final int WIDTH = 79;
    private static final int BAR_WIDTH = 30;

    private final Console console;
    private final String task;
    private long dueNanos;
    private volatile String line = "";
    private @Nullable ProgressBar bar;

    public Progress(Console console, String task) {
        this.console = console;
        this.task = task;
        this.dueNanos = System.nanoTime()
                + (console.progress() == Console.ProgressStyle.BAR ? BAR_AFTER_NANOS : LINE_EVERY_NANOS);
    }

    /**
     * Cheap enough to call for every event.
     *
     * @param events done so far, or 0 if the work is not counted in events
     * @param share of the work that is done, if that is known
     */
    public void update(long events, Supplier<OptionalDouble> share) {
        long now = System.nanoTime();
        if (now - dueNanos < 0 || console.progress() == Console.ProgressStyle.NONE) {
            return;
        }
        OptionalDouble done = share.get();
        String state = (done.isPresent() ? " " + (int) (100 * done.getAsDouble()) + "%" : "")
                + (events > 0 ? String.format(Locale.ROOT, " at event %,d", events) : "");
        if (console.progress() == Console.ProgressStyle.LINES) {
            dueNanos = now + LINE_EVERY_NANOS;
            console.say(task + state);
            return;
        }
        dueNanos = now + REDRAW_NANOS;
        int filled = (int) (BAR_WIDTH * Math.min(1, done.orElse(0)));
        line = task
                + (done.isPresent() ? " [" + "=".repeat(filled) + " ".repeat(BAR_WIDTH - filled) + "]" : "")
                + state;
        if (bar == null) {
            bar = new ProgressBarBuilder()
                    .setRenderer((unused, width) -> line)
                    .setUpdateIntervalMillis(200)
                    .setMaxRenderedLength(WIDTH)
                    .setConsumer(new ConsoleProgressBarConsumer(console.err(), WIDTH))
                    .continuousUpdate()
                    .clearDisplayOnFinish()
                    .build();
        }
    }

    @Override
    public void close() {
        if (bar != null) {
            bar.close();
        }
    }
}
