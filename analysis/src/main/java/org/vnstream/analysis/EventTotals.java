package org.vnstream.analysis;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.vnstream.avro.Event;
import org.vnstream.avro.RunSettings;
import org.vnstream.schemas.Defaults;

/** Adds events to totals, on one thread or several, and rejects those that the processor would reject unseen. */
public final class EventTotals {
    /** A thread takes events until they hold this many particles, so that it seldom waits for the source. */
    private static final int BATCH_PARTICLES = 20_000;

    private static final int BATCH_EVENTS = 256;

    private final RunSettings settings;
    private final Admission admission;
    private final Totals totals;

    public EventTotals(RunSettings settings) {
        this.settings = Defaults.copyOf(settings);
        admission = new Admission(this.settings);
        totals = new Totals(RunAnalysis.of(this.settings));
    }

    /** Adds an event, which needs no run or time. An invalid one counts as rejected. */
    public void add(Event event) {
        if (isAdmitted(event, totals)) {
            totals.add(event);
        }
    }

    /** Adds all events on that many threads. Only one at a time uses the iterator. What that throws ends the work. */
    public void addAll(Iterator<Event> events, int threads) {
        List<Totals> shares = Stream.generate(() -> new Totals(RunAnalysis.of(settings)))
                .limit(threads)
                .toList();
        ExecutorService pool = Executors.newFixedThreadPool(threads);
        AtomicBoolean failed = new AtomicBoolean();
        try {
            CompletableFuture.allOf(shares.stream()
                            .map(share -> CompletableFuture.runAsync(() -> drain(events, share, failed), pool))
                            .toArray(CompletableFuture<?>[]::new))
                    .join();
        } catch (CompletionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        } finally {
            pool.shutdown();
            shares.forEach(totals::merge);
        }
    }

    public Totals totals() {
        return totals;
    }

    private void drain(Iterator<Event> events, Totals share, AtomicBoolean failed) {
        List<Event> batch = new ArrayList<>();
        do {
            batch.clear();
            try {
                take(events, batch, share, failed);
            } finally {
                batch.forEach(share::add);
            }
        } while (!batch.isEmpty());
    }

    /** Which of two events with one number is the duplicate must follow the source's order, so that is settled here. */
    private void take(Iterator<Event> events, List<Event> batch, Totals share, AtomicBoolean failed) {
        synchronized (failed) {
            if (failed.getAndSet(true)) {
                return;
            }
            for (int particles = 0; particles < BATCH_PARTICLES && batch.size() < BATCH_EVENTS && events.hasNext(); ) {
                Event event = events.next();
                if (isAdmitted(event, share)) {
                    batch.add(event);
                    particles += event.getPhi() == null ? 0 : event.getPhi().size();
                }
            }
            failed.set(false);
        }
    }

    private boolean isAdmitted(Event event, Totals share) {
        Optional<String> fault = admission.whyWild(event).or(() -> admission.whyDuplicate(event));
        fault.ifPresent(share::reject);
        return fault.isEmpty();
    }
}
