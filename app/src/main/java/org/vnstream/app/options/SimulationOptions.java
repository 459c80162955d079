package org.vnstream.app.options;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.vnstream.analysis.RunAnalysis;
import org.vnstream.analysis.columns.RequiredColumns;
import org.vnstream.analysis.detector.Acceptances;
import org.vnstream.analysis.detector.Detector;
import org.vnstream.avro.AcceptanceSpec;
import org.vnstream.avro.FlowValue;
import org.vnstream.avro.RunSettings;
import org.vnstream.producer.publish.CollisionClock;
import org.vnstream.producer.simulation.SimulationSettings;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What to simulate. An option that is not given leaves the preset's value. */
public final class SimulationOptions {
    @Option(
            names = "--preset",
            paramLabel = "paper|lhc|pbpb",
            order = Groups.SIMULATION,
            description =
                    "Where to start from: the paper's flow, or v_n of 0.08, 0.03 and 0.012, both with 1000 particles;"
                            + " or Pb+Pb at the LHC, 0-60%% central. Default: paper, or pbpb for demo.")
    private @Nullable Preset preset;

    @Option(
            names = "--events",
            paramLabel = "N",
            order = Groups.SIMULATION,
            description = "How many events. Default: 1000, or no end for demo.")
    private @Nullable Long events;

    @Option(
            names = "--duration",
            paramLabel = "DURATION",
            order = Groups.SIMULATION,
            description = "How much collision time, in place of --events.")
    private @Nullable Duration duration;

    @Option(
            names = "--multiplicity",
            paramLabel = "M|LO..HI",
            order = Groups.SIMULATION,
            description = "Particles emitted in each event.")
    private @Nullable String multiplicity;

    @Option(
            names = "--flow",
            paramLabel = "N=V,...",
            order = Groups.SIMULATION,
            description = "The true v_n, such as 2=0.2,3=0.08,4=0.25.")
    private @Nullable String flow;

    @Option(
            names = "--detector",
            paramLabel = "paper-step|paper-smooth|FILE",
            order = Groups.SIMULATION,
            description = "What the detector loses. --acceptance is what the analysis assumes.")
    private @Nullable String detector;

    @Option(
            names = "--v2-sigma",
            paramLabel = "SIGMA",
            order = Groups.SIMULATION,
            description = "Draw each event's v2 from a Gaussian of this width, discarding negative values.")
    private @Nullable Double v2Sigma;

    @Option(
            names = "--bessel-gaussian",
            paramLabel = "N=SIGMA,...",
            order = Groups.SIMULATION,
            description = "Add Gaussian noise to both components of each event's flow vectors.")
    private @Nullable String besselGaussian;

    @Option(
            names = "--tied-planes",
            negatable = true,
            order = Groups.SIMULATION,
            description = "Make Psi4 equal to Psi2.")
    private @Nullable Boolean tiedPlanes;

    @Option(
            names = "--plane-variance",
            paramLabel = "RAD2",
            order = Groups.SIMULATION,
            description = "Smear Psi2 for each particle with this variance.")
    private @Nullable Double planeVariance;

    @Option(
            names = "--kinematics",
            order = Groups.SIMULATION,
            description = "Give particles pt, eta and charge. Any option that needs them turns this on.")
    private boolean kinematics;

    @Option(
            names = "--eta-range",
            paramLabel = "ETA",
            order = Groups.SIMULATION,
            description = "Particles have |eta| under this. Default: 2.5.")
    private @Nullable Double etaRange;

    @Option(
            names = "--pt-dependent",
            negatable = true,
            order = Groups.SIMULATION,
            description = "Let v_n grow with pt.")
    private @Nullable Boolean ptDependent;

    @Option(
            names = "--centrality",
            negatable = true,
            order = Groups.SIMULATION,
            description = "Give events a centrality and impact parameter, on which multiplicity and flow depend.")
    private @Nullable Boolean centrality;

    @Option(
            names = "--pairs",
            paramLabel = "SHARE",
            order = Groups.SIMULATION,
            description = "The share of particles that get a collinear partner: short-range non-flow.")
    private @Nullable Double pairs;

    @Mixin
    private RealismOptions realism;

    @Mixin
    private FaultOptions faults;

    /** A starting point for the other options. */
    public enum Preset {
        PAPER,
        LHC,
        PBPB
    }

    public FaultOptions faults() {
        return faults;
    }

    /** Whether the user has chosen the events or the detector that sees them. */
    public boolean hasOwnDetector() {
        return detector != null || realism.hasHoles() || preset != null || etaRange != null || multiplicity != null;
    }

    /** Whether the number of events was given, one way or the other. */
    public boolean hasLength() {
        return events != null || duration != null;
    }

    /** The simulation, for a run with those settings and that clock. The caller may change it further. */
    public SimulationSettings.Builder builder(Preset usual, FitOptions fit, RunSettings run, CollisionClock clock) {
        if (events != null && duration != null) {
            throw new UsageException("give --events or --duration, not both");
        }
        SimulationSettings.Builder builder = switch (Objects.requireNonNullElse(preset, usual)) {
            case PAPER -> SimulationSettings.builder();
            case LHC -> SimulationSettings.builder().flow(SimulationSettings.LHC_FLOW);
            case PBPB -> SimulationSettings.lhcPbPb();
        };
        builder.seed(fit.selection().seed());
        Given.set(events, builder::events);
        Given.set(duration, length -> builder.events(clock.eventsBefore(length)));
        Given.set(multiplicity, text -> {
            List<Integer> ends = Values.of("--multiplicity", text, SimulationOptions::multiplicities);
            builder.multiplicity(ends.get(0), ends.get(1));
        });
        Given.set(flow, text -> builder.flow(byOrder("--flow", text)));
        RequiredColumns required = RunAnalysis.of(run).required();
        Given.set(detector, value -> lose(fit.tables().acceptance(value), builder, required));
        faults.faults(clock, required).forEach(builder::fault);
        UsageException.whenInvalid(() -> {
            realism.applyTo(builder, run, required);
            return builder;
        });
        Given.set(v2Sigma, builder::v2Sigma);
        Given.set(besselGaussian, text -> builder.besselGaussian(byOrder("--bessel-gaussian", text)));
        Given.set(tiedPlanes, builder::tiedPlanes);
        Given.set(planeVariance, builder::planeVariance);
        Given.set(etaRange, builder::etaMax);
        Given.set(ptDependent, builder::ptDependent);
        Given.set(centrality, builder::centrality);
        Given.set(pairs, builder::pairFraction);
        if (kinematics
                || etaRange != null
                || Stream.of(RequiredColumns.Column.PT, RequiredColumns.Column.ETA, RequiredColumns.Column.CHARGE)
                        .anyMatch(required::has)) {
            builder.kinematics(true);
        }
        return builder;
    }

    /** A particle that is in none of a table's cells is not lost. */
    private static void lose(
            @Nullable AcceptanceSpec table, SimulationSettings.Builder builder, RequiredColumns required) {
        if (table == null || table.getCells() == null) {
            builder.detector(Acceptances.of(table));
            return;
        }
        if (table.getCells().stream().anyMatch(cell -> cell.getRun() != null || cell.getCentrality() != null)) {
            throw new UsageException("--detector takes no table by run or by centrality");
        }
        Detector cells = new Detector(table);
        cells.require("--detector", required);
        builder.losses((phi, pt, eta, charge, vertexZ) -> {
            int cell = cells.cellOf(eta, pt, vertexZ, Float.NaN, charge, "");
            return cell == Detector.NO_CELL ? 1 : cells.efficiency(cell, phi);
        });
    }

    private static List<Integer> multiplicities(String text) {
        if (!text.matches("\\d{1,9}(\\.\\.\\d{1,9})?")) {
            throw Values.expected("a whole number, or a range such as 300..1500", text);
        }
        return Values.range(text).stream().map(Integer::valueOf).toList();
    }

    private static Map<Integer, Double> byOrder(String option, String text) {
        return Values.of(option, text, Values::flow).stream()
                .collect(Collectors.toMap(FlowValue::getN, FlowValue::getV));
    }
}
