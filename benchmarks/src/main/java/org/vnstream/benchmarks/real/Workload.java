package org.vnstream.benchmarks.real;

import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.vnstream.analysis.calibration.Calibration;
import org.vnstream.analysis.calibration.CellEdges;
import org.vnstream.avro.ClassSpec;
import org.vnstream.avro.ClassVariable;
import org.vnstream.avro.Event;
import org.vnstream.avro.LikelihoodKind;
import org.vnstream.avro.RunSettings;
import org.vnstream.producer.simulation.Geometry;
import org.vnstream.producer.simulation.Losses;
import org.vnstream.producer.simulation.SimulationSettings;
import org.vnstream.producer.simulation.Simulator;
import org.vnstream.schemas.Defaults;

/** Events that are simulated beforehand, and the settings that they are analysed with. */
public record Workload(List<Event> pool, RunSettings settings) {
    private static final int POOL = 2000;
    /** A dead sector at η > 0, and a weak one at low pt. */
    private static final Losses HOLES =
            (phi, pt, eta, charge, z) -> eta >= 0 && phi >= Math.toRadians(100) && phi < Math.toRadians(130)
                    ? 0
                    : pt < 0.5 && phi >= Math.toRadians(250) && phi < Math.toRadians(290) ? 0.6 : 1;

    /** Bare angles of 1000 particles at the LHC-like point, with their truth and the default settings. */
    public static Workload bare() {
        return new Workload(
                events(SimulationSettings.builder().flow(SimulationSettings.LHC_FLOW), POOL), Defaults.settings());
    }

    /** How many times the usual particles and cells, and how many classes. */
    public record Size(double particles, int cells, int classes) {}

    /** Pb+Pb with all columns, on a detector with holes that is calibrated in 24 cells, with all of the physics and every check. */
    public static Workload real() {
        Workload workload = real(new Size(1, 1, 1));
        workload.settings.setClasses(
                new ClassSpec(ClassVariable.CENTRALITY, List.of(0.0, 5.0, 10.0, 20.0, 30.0, 40.0, 50.0, 60.0)));
        return workload;
    }

    /** The same at another size, with classes of equal width. */
    public static Workload real(Size size) {
        List<Event> pool = events(
                SimulationSettings.lhcPbPb()
                        .multiplicity((int) (230 * size.particles), (int) (3300 * size.particles))
                        .geometry(new Geometry(60, 5, Geometry.ReactionPlane.HIDDEN, false))
                        .losses(HOLES),
                (int) (POOL / size.particles));
        RunSettings settings = Defaults.settings();
        Calibration calibration = new Calibration(
                settings,
                new CellEdges(edges(-0.8001, 0.8001, 4 * size.cells), List.of(0.0, 0.5, 1.0, 100.0), List.of(), true),
                Calibration.AUTOMATIC);
        pool.forEach(calibration::add);
        settings.setAcceptance(calibration.table().acceptance());
        settings.setLikelihood(LikelihoodKind.CONDITIONAL);
        settings.setEtaGap(0.4);
        settings.setPtBins(List.of(0.2, 0.4, 0.6, 0.8, 1.0, 1.5, 2.0, 5.0));
        settings.setEtaBins(List.of(-0.8, -0.4, 0.0, 0.4, 0.8));
        settings.setClasses(new ClassSpec(ClassVariable.CENTRALITY, edges(0, 60, size.classes)));
        settings.setSymmetricCumulants(true);
        settings.setUnfold(true);
        return new Workload(pool, settings);
    }

    private static List<Double> edges(double low, double high, int ranges) {
        return IntStream.rangeClosed(0, ranges)
                .mapToObj(i -> (low * (ranges - i) + high * i) / ranges)
                .toList();
    }

    private static List<Event> events(SimulationSettings.Builder simulation, int count) {
        Simulator simulator = new Simulator(simulation.events(count).build());
        return Stream.generate(simulator::next).takeWhile(Objects::nonNull).toList();
    }
}
