package org.vnstream.app.physics;

import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.vnstream.analysis.FlowAnalysis;
import org.vnstream.analysis.RunAnalysis;
import org.vnstream.analysis.event.AnalysedEvent;
import org.vnstream.analysis.sums.Sums;
import org.vnstream.avro.AcceptanceKind;
import org.vnstream.avro.AcceptanceSpec;
import org.vnstream.avro.Event;
import org.vnstream.avro.Fit;
import org.vnstream.avro.RunSettings;
import org.vnstream.avro.Summary;
import org.vnstream.producer.simulation.SimulationSettings;
import org.vnstream.producer.simulation.Simulator;
import org.vnstream.schemas.Defaults;

/** Simulated runs through the analysis, without Kafka. */
final class Runs {
    private Runs() {}

    static RunSettings.Builder settings() {
        return RunSettings.newBuilder(Defaults.settings());
    }

    /** 5000 events of 1000 particles at the LHC-like point. */
    static SimulationSettings.Builder lhcLike() {
        return SimulationSettings.builder().flow(SimulationSettings.LHC_FLOW).events(5000);
    }

    static AcceptanceSpec acceptance(AcceptanceKind kind) {
        return new AcceptanceSpec(kind, List.of());
    }

    static Stream<Event> events(SimulationSettings.Builder simulation) {
        return Stream.generate(new Simulator(simulation.build())::next).takeWhile(Objects::nonNull);
    }

    static Summary summary(Stream<Event> events, RunSettings settings) {
        FlowAnalysis analysis = new FlowAnalysis(settings);
        events.forEachOrdered(analysis::add);
        return analysis.summaries("r").get(0);
    }

    static Summary summary(SimulationSettings.Builder simulation, RunSettings.Builder settings) {
        return summary(simulation, settings, (event, fit) -> {});
    }

    static Summary summary(
            SimulationSettings.Builder simulation, RunSettings.Builder settings, BiConsumer<Event, Fit> eachFit) {
        RunAnalysis analysis = RunAnalysis.of(settings.build());
        Sums sums = analysis.emptySums();
        events(simulation).forEachOrdered(event -> {
            AnalysedEvent analysed = analysis.analyse(event);
            analysis.add(analysed, sums);
            eachFit.accept(event, analysed.fit());
        });
        return analysis.summarise(sums, true);
    }
}
