package org.vnstream.app.output;

import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.vnstream.analysis.RunAnalysis;
import org.vnstream.analysis.event.AnalysedEvent;
import org.vnstream.analysis.event.MleMod;
import org.vnstream.analysis.sums.Sums;
import org.vnstream.avro.Event;
import org.vnstream.avro.EventStatus;
import org.vnstream.avro.Fit;
import org.vnstream.avro.Summary;
import org.vnstream.schemas.VnstreamException;

/** Fits events one by one for {@code fit}, and counts what is rejected or dropped on the way. */
public final class FitTally {
    private final RunAnalysis analysis;
    private final @Nullable MleMod mleMod;
    private final Sums sums;
    private long events;

    public FitTally(RunAnalysis analysis, @Nullable MleMod mleMod) {
        this.analysis = analysis;
        this.mleMod = mleMod;
        this.sums = analysis.emptySums();
    }

    public FitPrinter.Line fit(Event event) {
        events++;
        try {
            AnalysedEvent analysed = analysis.analyse(event);
            analysis.add(analysed, sums);
            return new FitPrinter.Line(
                    event,
                    analysed.fit(),
                    mleMod == null ? null : mleMod.of(analysed).orElse(null),
                    null);
        } catch (VnstreamException e) {
            analysis.addInvalid(sums, 1);
            Fit invalid = new Fit();
            invalid.setEvent(event.getNumber());
            invalid.setStatus(EventStatus.INVALID);
            invalid.setMultiplicity(event.getPhi().size());
            return new FitPrinter.Line(event, invalid, null, e.getMessage());
        }
    }

    public long events() {
        return events;
    }

    /** The counts so far, as sentences. */
    public List<String> describe() {
        Summary summary = analysis.summarise(sums, false);
        List<String> lines = new ArrayList<>();
        lines.add("%d events: %d fitted and %d rejected, on the %s kernel."
                .formatted(
                        events,
                        summary.getEvents().getFitted(),
                        summary.getEvents().getRejected(),
                        RunAnalysis.kernel()));
        String dropped = new TreeMap<>(summary.getDroppedParticles())
                .entrySet().stream()
                        .map(cut -> cut.getKey() + " " + cut.getValue())
                        .collect(Collectors.joining(", "));
        if (!dropped.isEmpty()) {
            lines.add("Particles dropped: " + dropped + ".");
        }
        summary.getWarnings().stream()
                .filter(text -> text.contains("event weight") || text.contains("dropped as"))
                .forEach(text -> lines.add("warning: " + text));
        return lines;
    }
}
