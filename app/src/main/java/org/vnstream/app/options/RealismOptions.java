package org.vnstream.app.options;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.vnstream.analysis.columns.Interval;
import org.vnstream.analysis.columns.RequiredColumns;
import org.vnstream.avro.RunSettings;
import org.vnstream.producer.simulation.Fault;
import org.vnstream.producer.simulation.Geometry;
import org.vnstream.producer.simulation.Losses;
import org.vnstream.producer.simulation.SimulationSettings;
import org.vnstream.producer.simulation.Sources;
import picocli.CommandLine.Option;

/** What a simulation has of a real experiment: holes, a vertex, species, forward particles, directed flow and jets. */
public final class RealismOptions {
    @Option(
            names = "--hole",
            paramLabel = "LO..HI[:CUT:...]",
            order = Groups.SIMULATION,
            description =
                    "A dead sector, in degrees, such as 100..150:eta=0..0.8. Cuts are on eta, pt, vertex_z and charge, and loss=0.3 makes it only weak. Can be repeated.")
    private List<String> holes = new ArrayList<>();

    @Option(
            names = "--vertex-sigma",
            paramLabel = "CM",
            order = Groups.SIMULATION,
            description = "Give events a Gaussian vertex_z of this width. Default: 5 if anything needs one.")
    private @Nullable Double vertexSigma;

    @Option(
            names = "--max-centrality",
            paramLabel = "PERCENT",
            order = Groups.SIMULATION,
            description = "The most peripheral events. 100 is minimum bias. Default: 60.")
    private double mostPeripheral = Geometry.PLAIN.mostPeripheral();

    @Option(
            names = "--species",
            paramLabel = "PID:SHARE:FACTOR",
            order = Groups.SIMULATION,
            description =
                    "A particle and its antiparticle, their share, and a factor on their flow, such as 2212:0.2:0.6. Can be repeated. The rest are pions.")
    private List<String> species = new ArrayList<>();

    @Option(
            names = "--forward",
            paramLabel = "LO..HI:SHARE:FACTOR",
            order = Groups.SIMULATION,
            description =
                    "Further particles in a range of eta, as a share of the others, with a factor on their flow, such as 2.8..5.1:0.5:0.7.")
    private @Nullable String forward;

    @Option(
            names = "--asymmetry",
            paramLabel = "A",
            order = Groups.SIMULATION,
            description = "Flow is 1+A times as large at eta < 0, and 1-A at eta > 0.")
    private double asymmetry;

    @Option(
            names = "--v1-slope",
            paramLabel = "SLOPE",
            order = Groups.SIMULATION,
            description = "Directed flow about the reaction plane: v1 is this times eta.")
    private double directedSlope;

    @Option(
            names = "--reaction-plane",
            paramLabel = "hidden|random|fixed",
            order = Groups.SIMULATION,
            description =
                    "Whether events carry their reaction plane, and whether it lies along x. Default: hidden, or random with --plane known.")
    private Geometry.@Nullable ReactionPlane plane;

    @Option(
            names = "--squeeze-out",
            order = Groups.SIMULATION,
            description = "Put the elliptic flow across the reaction plane.")
    private boolean squeezeOut;

    @Option(
            names = "--dijets",
            paramLabel = "0..1:PARTICLES",
            order = Groups.SIMULATION,
            description = "This share of the events has two back-to-back jets of so many particles, such as 0.5:4.")
    private @Nullable String dijets;

    boolean hasHoles() {
        return !holes.isEmpty();
    }

    /** {@code required} are the columns that the run and the detector need. */
    void applyTo(SimulationSettings.Builder builder, RunSettings run, RequiredColumns required) {
        holes.forEach(text -> builder.losses(Values.of("--hole", text, value -> hole(value, required))));
        double sigma =
                Objects.requireNonNullElse(vertexSigma, required.has(RequiredColumns.Column.VERTEX_Z) ? 5.0 : 0.0);
        Geometry.ReactionPlane usual =
                List.of().equals(run.getPlane()) ? Geometry.ReactionPlane.RANDOM : Geometry.ReactionPlane.HIDDEN;
        builder.geometry(new Geometry(mostPeripheral, sigma, Objects.requireNonNullElse(plane, usual), squeezeOut));

        List<Sources.Species> kinds = new ArrayList<>();
        for (String text : species) {
            kinds.add(parts(
                    "--species",
                    text,
                    "2212:0.2:0.6",
                    part -> new Sources.Species(Values.pid(part[0]), Values.number(part[1]), Values.number(part[2]))));
        }
        if (kinds.isEmpty() && required.has(RequiredColumns.Column.PID)) {
            kinds.addAll(List.of(
                    new Sources.Species(211, 0.8, 1),
                    new Sources.Species(321, 0.13, 1),
                    new Sources.Species(2212, 0.07, 1)));
        }
        Sources.Forward counter = forward == null
                ? null
                : parts("--forward", forward, "2.8..5.1:0.5:0.7", part -> {
                    List<Double> eta =
                            Values.range(part[0]).stream().map(Values::number).toList();
                    return new Sources.Forward(eta.get(0), eta.get(1), Values.number(part[1]), Values.number(part[2]));
                });
        builder.sources(parts(
                "--dijets",
                Objects.requireNonNullElse(dijets, "0:0"),
                "0.5:4",
                part -> new Sources(kinds, counter, asymmetry, directedSlope, Values.number(part[0]), whole(part[1]))));
    }

    private static int whole(String text) {
        if (!text.matches("\\d{1,9}")) {
            throw Values.expected("a whole number of particles", text);
        }
        return Integer.parseInt(text);
    }

    /** Parses a value that has as many parts between colons as the example. */
    private static <T> T parts(String option, String text, String example, Function<String[], T> parser) {
        return Values.of(option, text, value -> {
            String[] parts = value.split(":", -1);
            if (parts.length != example.split(":", -1).length) {
                throw Values.expected("a value such as " + example, value);
            }
            return parser.apply(parts);
        });
    }

    /** Parses the value of {@code --hole}. */
    public static Losses hole(String text, RequiredColumns required) {
        List<String> parts = List.of(text.split(":", -1));
        Cuts cuts = Cuts.of(parts.subList(1, parts.size()), List.of("eta", "pt", "vertex_z", "charge", "loss"));
        List<Double> ends = Values.sector(parts.get(0));
        Fault.WeakSector sector = new Fault.WeakSector(
                0,
                Long.MAX_VALUE,
                ends.get(0),
                ends.get(1),
                1 - Values.number(cuts.byName().getOrDefault("loss", "1")));
        Interval inEta = Interval.of("a hole's eta", cuts.range("eta"));
        Interval inPt = Interval.of("a hole's pt", cuts.range("pt"));
        Interval inZ = Interval.of("a hole's vertex_z", cuts.range("vertex_z"));
        Interval inCharge = Interval.ofCharge("a hole's charge", cuts.charge());
        required.add(!inZ.equals(Interval.ALL), "--hole", RequiredColumns.Column.VERTEX_Z);
        return (phi, pt, eta, charge, vertexZ) ->
                inEta.holds(eta) && inPt.holds(pt) && inZ.holds(vertexZ) && inCharge.holds(Math.signum(charge))
                        ? sector.efficiencyAt(phi)
                        : 1;
    }
}
