package org.vnstream.analysis;

import java.util.Iterator;
import java.util.List;
import org.vnstream.avro.Event;
import org.vnstream.avro.RunSettings;
import org.vnstream.avro.Summary;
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
    private final EventTotals events;

    /**
     * Starts with no events.
     *
     * @throws VnstreamException if a setting is invalid
     */
    public FlowAnalysis(RunSettings settings) {
        events = new EventTotals(settings);
    }

    /** Adds an event, which needs no run or time. An invalid one counts as rejected. */
    public void add(Event event) {
        events.add(event);
    }

    /** Adds all events on that many threads. Only one at a time uses the iterator. What that throws ends the work. */
    public void addAll(Iterator<Event> events, int threads) {
        this.events.addAll(events, threads);
    }

    /** The summary of the class "all", and then that of each other class. More events can be added afterwards. */
    public List<Summary> summaries(String run) {
        return events.totals().summaries(run);
    }
}
