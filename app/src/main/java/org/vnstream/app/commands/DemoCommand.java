package org.vnstream.app.commands;

import java.net.URI;
import java.util.List;
import java.util.function.Function;
import java.util.stream.LongStream;
import org.vnstream.analysis.calibration.Calibration;
import org.vnstream.analysis.calibration.CellEdges;
import org.vnstream.analysis.columns.RequiredColumns;
import org.vnstream.app.options.ChangedEvents;
import org.vnstream.app.options.FaultOptions;
import org.vnstream.app.options.Groups;
import org.vnstream.app.options.PaceOptions;
import org.vnstream.app.options.RealismOptions;
import org.vnstream.app.options.RunOptions;
import org.vnstream.app.options.SimulationOptions;
import org.vnstream.app.options.SiteOptions;
import org.vnstream.app.options.UsageException;
import org.vnstream.app.output.Console;
import org.vnstream.app.output.Progress;
import org.vnstream.app.station.CheckedEvents;
import org.vnstream.app.station.RunDelivery;
import org.vnstream.app.station.Station;
import org.vnstream.avro.ClassSpec;
import org.vnstream.avro.ClassVariable;
import org.vnstream.avro.LikelihoodKind;
import org.vnstream.avro.MeasureSpec;
import org.vnstream.avro.Range;
import org.vnstream.avro.RegionSpec;
import org.vnstream.avro.RunSettings;
import org.vnstream.formats.EventSource;
import org.vnstream.producer.publish.CollisionClock;
import org.vnstream.producer.publish.NamedEvents;
import org.vnstream.producer.publish.StopSignal;
import org.vnstream.producer.simulation.SimulationSettings;
import org.vnstream.producer.simulation.Simulator;
import org.vnstream.schemas.Defaults;
import org.vnstream.sink.report.LiveTable;
import org.vnstream.sink.report.RunReport;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "demo",
        headerHeading = "Example: vnstream demo%n%n",
        header = "Watch a simulated live run: broker, processor, sink and dashboard in one process.",
        description =
                "It simulates Pb+Pb collisions on a detector with a hole, calibrated, with 2 s windows, until stopped or"
                        + " for --duration. Unless another fault is"
                        + " given, a sector dies at 35 s, for you to correct on the dashboard. Nothing is kept afterwards.")
final class DemoCommand implements Action {
    private static final double RATE_HZ = 250;
    private static final String HOLE = "200..240:eta=0..";
    private static final int CALIBRATION_EVENTS = 4000;
    private static final String FAULT = "100..120:1@35s";

    @Option(names = "--no-fault", order = Groups.FAULTS, description = "Keep the detector healthy.")
    private boolean noFault;

    @Mixin
    private SimulationOptions simulation;

    @Mixin
    private PaceOptions pace;

    @Mixin
    private RunOptions options;

    @Mixin
    private SiteOptions site;

    @Override
    public void run(Console console, StopSignal stop) {
        String run = pace.run("demo");
        double speed = pace.speed(1);
        RunSettings settings = options.applyTo(showcase(), console::warn);
        CollisionClock clock = pace.clock(RATE_HZ, simulation.faults().pauses());
        SimulationSettings.Builder builder =
                simulation.builder(SimulationOptions.Preset.PBPB, options.fit(), settings, clock);
        if (!simulation.hasLength()) {
            builder.endless();
        }
        if (!simulation.hasOwnDetector() && settings.getAcceptance() == null) {
            console.say("Calibrating a detector that is dead from 200° to 240° at eta > 0 ...");
            builder.losses(RealismOptions.hole(HOLE, new RequiredColumns()));
            calibrate(UsageException.whenInvalid(builder::build), settings);
        }
        boolean usualFault = !noFault && simulation.faults().isEmpty();
        if (usualFault) {
            builder.fault(FaultOptions.weakSector(FAULT, clock));
        }
        SimulationSettings simulated = UsageException.whenInvalid(builder::build);
        if (!simulated.centrality() && showcase().getClasses().equals(settings.getClasses())) {
            settings.setClasses(null);
        }
        EventSource events = new CheckedEvents(ChangedEvents.ofRun(run, new Simulator(simulated)), settings);
        Function<Station, URI> startSink = site.sink().starter(true, new LiveTable(console.out()));
        console.say("Starting Kafka, the processor and the sink ...");
        try (Station station = new Station(null)) {
            site.connectBriefly(station, console::warn);
            URI dashboard = startSink.apply(station);
            // A site's own processors have its default settings, and one with others must not join them.
            if (station.hasBroker() || !station.clusterHasProcessor()) {
                site.threads().startProcessor(station, Defaults.settings());
                station.awaitProcessor(stop);
            }
            console.print("Dashboard: " + dashboard);
            console.say("Kafka: " + station.cluster() + ". Run: " + run + ". Ctrl-C stops it.");
            if (usualFault
                    && simulated.events().orElse(Long.MAX_VALUE)
                            > FaultOptions.weakSector(FAULT, clock).from()) {
                console.say("35 s into the run, the sector from 100° to 120° dies, and it stays dead.");
                console.say(
                        "Try the correction: when the alert shows, press \"Correct and go on\", and watch v2 and v3 return.");
            }
            RunDelivery.Outcome outcome = new RunDelivery(station, run, settings, speed, true)
                    .sendAndWait(
                            NamedEvents.simulated(events, run, clock, speed),
                            stop,
                            new Progress(console.withoutProgress(), run));
            station.stopSink();
            if (outcome.result() != null) {
                console.print("\n" + RunReport.render(outcome.result()).stripTrailing());
            }
            outcome.requireComplete();
        }
    }

    /** Measures the acceptance on events that the run will not have, and that no fault reaches. */
    private static void calibrate(SimulationSettings detector, RunSettings settings) {
        Calibration calibration = new Calibration(
                settings, new CellEdges(List.of(-20.0, 0.0, 20.0), List.of(), List.of(), false), Calibration.AUTOMATIC);
        Simulator simulator = new Simulator(detector);
        LongStream.rangeClosed(1, CALIBRATION_EVENTS).forEach(number -> calibration.add(simulator.event(-number)));
        settings.setAcceptance(calibration.table().acceptance());
        settings.setLikelihood(LikelihoodKind.CONDITIONAL);
    }

    /** Settings that give the dashboard much to show. */
    private static RunSettings showcase() {
        RunSettings settings = Defaults.settings();
        settings.setWindowMs(2000);
        settings.setIdleMs(6000);
        settings.setClasses(new ClassSpec(ClassVariable.CENTRALITY, List.of(0.0, 20.0, 40.0, 60.0)));
        settings.setEtaGap(0.4);
        settings.setPtBins(List.of(0.2, 0.4, 0.6, 0.8, 1.0, 1.5, 2.0, 3.0));
        settings.setEtaBins(List.of(-0.8, -0.6, -0.4, 0.0, 0.4, 0.6, 0.8));
        settings.setRegions(List.of(
                new RegionSpec("central", new Range(-0.4, 0.4), null, null, null, null),
                new RegionSpec("backward", new Range(-0.8, -0.4), null, null, null, null),
                new RegionSpec("forward", new Range(0.4, 0.8), null, null, null, null)));
        settings.setMeasures(List.of(new MeasureSpec("central", "backward", "forward")));
        settings.setSymmetricCumulants(true);
        return settings;
    }
}
