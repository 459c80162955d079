package org.vnstream.benchmarks.pipeline;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.vnstream.analysis.selection.Cut;
import org.vnstream.avro.Event;
import org.vnstream.avro.RunState;
import org.vnstream.avro.Summary;
import org.vnstream.avro.SummaryKind;
import org.vnstream.schemas.FloatColumn;

/**
 * The times from sending marked events to the first summary at the sink that holds them. A mark is 2^k more particles
 * with pt = 0. A summary counts those as dropped, so the bits of its new ones say exactly which marks have arrived.
 */
final class Latencies implements Consumer<Summary> {
    private static final int BITS = 14;
    /** No divisor of a commit's interval, so that the marks meet every phase of it. */
    private static final long EVERY_NANOS = Duration.ofMillis(131).toNanos();

    private final String run;
    private final Map<Integer, Long> underWay = new HashMap<>();
    private final List<Double> seconds = new ArrayList<>();
    private final CompletableFuture<Summary> complete = new CompletableFuture<>();
    private long dueNanos = System.nanoTime();
    private int marks;
    private long dropped;

    Latencies(String run) {
        this.run = run;
    }

    /** The event that is about to be sent, or a marked one in its place. */
    synchronized Event mark(Event event) {
        long now = System.nanoTime();
        if (now - dueNanos < 0) {
            return event;
        }
        dueNanos = now + EVERY_NANOS;
        int bit = marks++ % BITS;
        if (underWay.putIfAbsent(bit, now) != null) {
            // Leaving it out would flatter a stall.
            seconds.add(Double.POSITIVE_INFINITY);
            return event;
        }
        int size = event.getPhi().size();
        Event marked = new Event();
        Event.getClassSchema()
                .getFields()
                .forEach(field -> marked.put(
                        field.pos(),
                        event.get(field.pos()) instanceof FloatColumn column
                                ? FloatColumn.of(Arrays.copyOf(FloatColumn.values(column), size + (1 << bit)))
                                : event.get(field.pos())));
        if (event.getPt() == null) {
            float[] pt = new float[size + (1 << bit)];
            Arrays.fill(pt, 0, size, 1);
            marked.setPt(FloatColumn.of(pt));
        }
        return marked;
    }

    @Override
    public synchronized void accept(Summary summary) {
        if (summary.getKind() != SummaryKind.RUN
                || !summary.getRun().equals(run)
                || !summary.getClass$().equals("all")) {
            return;
        }
        long all = summary.getDroppedParticles().getOrDefault(Cut.ZERO_PT.key, 0L);
        for (long bits = all - dropped; bits > 0; bits &= bits - 1) {
            long sent = Objects.requireNonNull(
                    underWay.remove(Long.numberOfTrailingZeros(bits)), "a mark that was not sent");
            seconds.add((System.nanoTime() - sent) / 1e9);
        }
        dropped = all;
        if (summary.getState() == RunState.COMPLETE) {
            complete.complete(summary);
        }
    }

    /** Waits for the run's end, and gives each mark's time in seconds, ascending. */
    double[] seconds() {
        complete.join();
        synchronized (this) {
            if (!underWay.isEmpty()) {
                throw new IllegalStateException(underWay.size() + " marks never arrived");
            }
            return seconds.stream().mapToDouble(Double::doubleValue).sorted().toArray();
        }
    }
}
