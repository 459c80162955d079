package org.vnstream.analysis;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.vnstream.analysis.event.AnalysedEvent;
import org.vnstream.analysis.sums.Sums;
import org.vnstream.analysis.sums.SumsCodec;
import org.vnstream.avro.Event;
import org.vnstream.avro.RunState;
import org.vnstream.avro.Summary;
import org.vnstream.avro.SummaryKind;
import org.vnstream.schemas.Reasons;
import org.vnstream.schemas.VnstreamException;

/** The sums of some events by class, with the reasons for those that were rejected. For one thread at a time. */
public final class Totals {
    private final RunAnalysis analysis;
    private final Map<String, Long> rejections = new TreeMap<>();

    /** An event is in one only, and "all" is their sum. */
    private final List<Sums> byClass;

    /** Starts with no events. {@link #add} uses the analysis, and so must be called by the thread that owns that. */
    public Totals(RunAnalysis analysis) {
        this.analysis = analysis;
        byClass = Stream.generate(analysis::emptySums)
                .limit(analysis.classNames().size())
                .toList();
    }

    /** Analyses an event. An invalid one counts as rejected. */
    public void add(Event event) {
        try {
            AnalysedEvent analysed = analysis.analyse(event);
            analysis.add(analysed, byClass.get(analysed.classIndex()));
        } catch (VnstreamException e) {
            reject(String.valueOf(e.getMessage()));
        }
    }

    /** Counts an event that is not to be analysed. */
    public void reject(String reason) {
        analysis.addInvalid(byClass.get(0), 1);
        Reasons.add(rejections, reason, 1);
    }

    /** Adds the events of other totals, which stay as they are. */
    public void merge(Totals other) {
        IntStream.range(0, byClass.size()).forEach(i -> byClass.get(i).merge(other.byClass.get(i)));
        other.rejections.forEach((reason, count) -> Reasons.add(rejections, reason, count));
    }

    /** Adds what {@link #stored} and {@link #rejections} gave for other events under the same settings. */
    public void merge(List<ByteBuffer> stored, Map<String, Long> reasons) {
        IntStream.range(0, byClass.size()).forEach(i -> byClass.get(i).merge(analysis.decode(stored.get(i))));
        reasons.forEach((reason, count) -> Reasons.add(rejections, reason, count));
    }

    /** Its sums as bytes, for those observables alone that another analysis has too. */
    public List<ByteBuffer> stored(RunAnalysis reader) {
        List<ByteBuffer> stored = new ArrayList<>();
        for (Sums own : byClass) {
            Sums shared = reader.emptySums();
            shared.mergeShared(own);
            stored.add(ByteBuffer.wrap(SumsCodec.encode(shared, 0)));
        }
        return stored;
    }

    /** The rejected events, by one example of each reason. */
    public Map<String, Long> rejections() {
        return rejections;
    }

    /** The sums of the class "all", and then those of each other class, which are not copies. */
    public List<Sums> sums() {
        Sums all = analysis.emptySums();
        byClass.forEach(all::merge);
        return Stream.concat(Stream.of(all), byClass.stream().skip(1)).toList();
    }

    /** The summaries of a complete run with these events, in the order of {@link #sums}. */
    public List<Summary> summaries(String run) {
        List<Sums> sums = sums();
        List<Summary> summaries = new ArrayList<>();
        for (String name : analysis.classNames()) {
            Summary summary = analysis.summarise(sums.get(summaries.size()), true);
            summary.setRun(run);
            summary.setClass$(name);
            summary.setKind(SummaryKind.RUN);
            summary.setState(RunState.COMPLETE);
            summary.setClasses(analysis.classNames());
            summaries.add(summary);
        }
        summaries.get(0).getEvents().setSent(analysis.events(sums.get(0)));
        summaries.get(0).setSettings(analysis.shownSettings());
        summaries.get(0).setRejections(rejections.isEmpty() ? null : new TreeMap<>(rejections));
        return summaries;
    }
}
