package org.vnstream.app.options;

import java.math.BigDecimal;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.vnstream.analysis.calibration.CentralityRanks;
import org.vnstream.app.output.Console;
import org.vnstream.app.output.Progress;
import org.vnstream.avro.ClassSpec;
import org.vnstream.avro.ClassVariable;
import org.vnstream.avro.Event;
import org.vnstream.avro.RunSettings;
import org.vnstream.formats.EventSource;
import org.vnstream.formats.files.EventFiles;
import org.vnstream.producer.publish.StopSignal;
import org.vnstream.schemas.VnstreamException;
import picocli.CommandLine.Option;

/** {@code --centrality-by}, for which a command reads its files twice: first to rank their events. */
public final class CentralityOptions {
    private static final List<Double> USUAL_EDGES =
            List.of(0.0, 5.0, 10.0, 20.0, 30.0, 40.0, 50.0, 60.0, 70.0, 80.0, 100.0);

    @Option(
            names = "--centrality-by",
            paramLabel = "impact|REGION",
            order = Groups.READING,
            description =
                    "Give each event a centrality by its rank in the files: by impact parameter, or by the multiplicity of a region or of all.")
    private @Nullable String by;

    /** The events of the files that are open, each with its run, and with its centrality if the option is given. */
    public EventSource events(
            InputFiles input,
            EventFiles files,
            TableOptions tables,
            RunSettings settings,
            Console console,
            StopSignal stop) {
        EventSource source = input.named(files);
        if (by == null) {
            return source;
        }
        input.requireRereadable("--centrality-by");
        String variable = by;
        CentralityRanks ranks = UsageException.whenInvalid(() -> new CentralityRanks(settings, variable));
        try (EventFiles again = input.open(tables);
                Progress progress = new Progress(console, "Ranking")) {
            EventSource events = input.named(again);
            for (Event event = next(events, ranks); event != null; event = next(events, ranks)) {
                if (stop.isStopped()) {
                    throw new VnstreamException("interrupted while the events were ranked");
                }
                ranks.add(event);
                progress.update(ranks.events(), events::progress);
            }
        }
        ranks.rank();
        ClassSpec classes = settings.getClasses();
        boolean byCentrality = classes != null && classes.getVariable() == ClassVariable.CENTRALITY;
        List<Double> edges = byCentrality ? classes.getEdges() : USUAL_EDGES;
        console.say("The centrality is the rank among these " + ranks.events()
                + " events, which is the usual one only if they are minimum bias. A live run gets the classes between "
                + edges.stream()
                        .map(edge ->
                                BigDecimal.valueOf(edge).stripTrailingZeros().toPlainString())
                        .collect(Collectors.joining(", "))
                + "% with --classes " + ranks.classes(edges));
        return ranked(source, ranks);
    }

    /** A fault in a file ends the events. The second reading meets it too, and reports it after those before it. */
    private static @Nullable Event next(EventSource events, CentralityRanks ranks) {
        try {
            return events.next();
        } catch (VnstreamException e) {
            if (ranks.events() < 2) {
                throw e;
            }
            return null;
        }
    }

    private static EventSource ranked(EventSource source, CentralityRanks ranks) {
        AtomicInteger count = new AtomicInteger();
        return new ChangedEvents(source, event -> {
            if (count.get() == ranks.events()) {
                throw new VnstreamException("the files have grown since --centrality-by ranked their events");
            }
            event.setCentrality(ranks.centrality(count.getAndIncrement()));
        });
    }
}
