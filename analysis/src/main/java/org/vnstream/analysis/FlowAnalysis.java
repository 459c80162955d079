package org.vnstream.analysis;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.vnstream.analysis.event.AnalysedEvent;
import org.vnstream.analysis.sums.Sums;
import org.vnstream.avro.Event;
import org.vnstream.avro.RunSettings;
import org.vnstream.avro.RunState;
import org.vnstream.avro.Summary;
import org.vnstream.avro.SummaryKind;
import org.vnstream.schemas.CollisionTimes;
import org.vnstream.schemas.Defaults;
import org.vnstream.schemas.Reasons;
import org.vnstream.schemas.VnstreamException;

/**
 * The summary of a run, from its events, without Kafka. It is what the processor publishes, less windows and checks.
 *
 * <pre>{@code
 * FlowAnalysis analysis = new FlowAnalysis(Defaults.settings());
 * events.forEach(analysis::add);
 * Double v2 = analysis.summaries("my-run").get(0).getHarmonics().get(0).getCumulant2();
 * }</pre>
 *
 * One of these is for one thread. {@link #addAll} uses several.
 */
public final class FlowAnalysis {
    /** A thread takes events until they hold this many particles, so that it seldom waits for the source. */
    private static final int BATCH_PARTICLES = 20_000;

    private static final int BATCH_EVENTS = 256;

    private final RunSettings settings;
    private final RunAnalysis analysis;
    private final Set<Long> numbers;

    private final Map<String, Long> rejections = new TreeMap<>();

    /** By class. An event is in one only, and "all" is their sum. */
    private final List<Sums> byClass;

    /**
     * Starts with no events.
     *
     * @throws VnstreamException if a setting is invalid
     */
    public FlowAnalysis(RunSettings settings) {
        this(Defaults.copyOf(settings), ConcurrentHashMap.newKeySet());
    }

    private FlowAnalysis(RunSettings settings, Set<Long> numbers) {
        this.settings = settings;
        this.numbers = numbers;
        analysis = RunAnalysis.of(settings);
        byClass = Stream.generate(analysis::emptySums)
                .limit(analysis.classNames().size())
                .toList();
    }

    /** Adds an event, which needs no run or time. An invalid one counts as rejected. */
    public void add(Event event) {
        if (isAdmitted(event)) {
            analyse(event);
        }
    }

    /** Adds all events on that many threads. Only one at a time uses the iterator. What that throws ends the work. */
    public void addAll(Iterator<Event> events, int threads) {
        List<FlowAnalysis> shares = Stream.generate(() -> new FlowAnalysis(settings, numbers))
                .limit(threads)
                .toList();
        ExecutorService pool = Executors.newFixedThreadPool(threads);
        AtomicBoolean failed = new AtomicBoolean();
        try {
            CompletableFuture.allOf(shares.stream()
                            .map(share -> CompletableFuture.runAsync(() -> share.drain(events, failed), pool))
                            .toArray(CompletableFuture<?>[]::new))
                    .join();
        } catch (CompletionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        } finally {
            pool.shutdown();
            for (FlowAnalysis share : shares) {
                IntStream.range(0, byClass.size()).forEach(i -> byClass.get(i).merge(share.byClass.get(i)));
                share.rejections.forEach((reason, count) -> Reasons.add(rejections, reason, count));
            }
        }
    }

    /** The summary of the class "all", and then that of each other class. More events can be added afterwards. */
    public List<Summary> summaries(String run) {
        Sums all = analysis.emptySums();
        byClass.forEach(all::merge);
        List<Summary> summaries = new ArrayList<>();
        for (String name : analysis.classNames()) {
            Summary summary = analysis.summarise(summaries.isEmpty() ? all : byClass.get(summaries.size()), true);
            summary.setRun(run);
            summary.setClass$(name);
            summary.setKind(SummaryKind.RUN);
            summary.setState(RunState.COMPLETE);
            summary.setClasses(analysis.classNames());
            summaries.add(summary);
        }
        summaries.get(0).getEvents().setSent(analysis.events(all));
        summaries.get(0).setSettings(analysis.shownSettings());
        summaries.get(0).setRejections(rejections.isEmpty() ? null : new TreeMap<>(rejections));
        return summaries;
    }

    private void drain(Iterator<Event> events, AtomicBoolean failed) {
        List<Event> batch = new ArrayList<>();
        do {
            batch.clear();
            try {
                take(events, batch, failed);
            } finally {
                batch.forEach(this::analyse);
            }
        } while (!batch.isEmpty());
    }

    /** Which of two events with one number is the duplicate must follow the source's order, so that is settled here. */
    private void take(Iterator<Event> events, List<Event> batch, AtomicBoolean failed) {
        synchronized (failed) {
            if (failed.getAndSet(true)) {
                return;
            }
            for (int particles = 0; particles < BATCH_PARTICLES && batch.size() < BATCH_EVENTS && events.hasNext(); ) {
                Event event = events.next();
                if (isAdmitted(event)) {
                    batch.add(event);
                    particles += event.getPhi().size();
                }
            }
            failed.set(false);
        }
    }

    private boolean isAdmitted(Event event) {
        Optional<String> fault = Optional.ofNullable(event.getTime())
                .flatMap(time -> CollisionTimes.whyWild(time.toEpochMilli(), System.currentTimeMillis(), settings));
        if (fault.isEmpty() && settings.getRejectDuplicates() && !numbers.add(event.getNumber())) {
            fault = Optional.of(Reasons.duplicate(event.getNumber()));
        }
        fault.ifPresent(this::reject);
        return fault.isEmpty();
    }

    private void analyse(Event event) {
        try {
            AnalysedEvent analysed = analysis.analyse(event);
            analysis.add(analysed, byClass.get(analysed.classIndex()));
        } catch (VnstreamException e) {
            reject(String.valueOf(e.getMessage()));
        }
    }

    private void reject(String reason) {
        analysis.addInvalid(byClass.get(0), 1);
        Reasons.add(rejections, reason, 1);
    }
}
