package org.vnstream.analysis.calibration;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.vnstream.analysis.columns.Rings;
import org.vnstream.analysis.detector.Conditions;
import org.vnstream.analysis.event.AnalysedEvent;
import org.vnstream.avro.AcceptanceKind;
import org.vnstream.avro.AcceptanceSpec;
import org.vnstream.avro.Alert;
import org.vnstream.avro.Area;
import org.vnstream.avro.Change;
import org.vnstream.avro.Occupancy;
import org.vnstream.avro.Range;
import org.vnstream.avro.RunSettings;
import org.vnstream.avro.Sector;
import org.vnstream.avro.Summary;
import org.vnstream.estimator.Azimuth;
import org.vnstream.schemas.VnstreamException;

/** Turns an alert on the map into the change of conditions that makes up for its fault. */
public final class Correction {
    /** A sector within this many errors of the healthy ones is taken for healthy, so that noise is not built in. */
    private static final double SIGNIFICANT = 4;
    /** Under this share of a healthy sector's particles, one is dead. */
    private static final double DEAD = 0.05;
    /** Particles in a sector that give its efficiency to 3%. */
    private static final int WELL_KNOWN = 1000;

    private Correction() {}

    /**
     * A draft without id, time or author. A sector's efficiency is measured. A ring or patch is masked with a margin, and so
     * is a sector where the run has cells or weights, which may have made up for a loss already: that loses particles, and is exact.
     *
     * @param windows closed ones of the class "all", from the alert's start on
     */
    public static Change of(RunSettings settings, Alert alert, List<Summary> windows) {
        if (alert.getSectorLow() == null && alert.getEta() == null) {
            throw new VnstreamException(
                    "this alert names no part of the detector, so no acceptance can make up for it");
        }
        if (settings.getRotationSeed() != null && alert.getSectorLow() != null) {
            throw new VnstreamException("this run rotates its events, so its sectors are not the detector's");
        }
        Change change = new Change(alert.getRun(), "", Instant.EPOCH, "", "", List.of(), false, null, List.of(), false);
        AcceptanceSpec present = Optional.ofNullable(
                        Conditions.acceptances(settings).lastEntry())
                .map(Map.Entry::getValue)
                .orElse(Optional.ofNullable(settings.getAcceptance()))
                .orElse(null);
        if (alert.getEta() == null
                && windows.stream().allMatch(window -> window.getParticleWeights() == null)
                && (present == null || present.getCells() == null)) {
            // The fault may have begun inside the window that raised the alert.
            Instant changed = Conditions.changes(settings).stream()
                    .filter(Conditions::movesDetector)
                    .map(Change::getTime)
                    .reduce(Instant.EPOCH, (first, second) -> second);
            change.setAcceptance(measured(windows.stream()
                    .filter(window -> window.getOccupancy() != null
                            && window.getStart().isAfter(alert.getStart())
                            && !window.getStart().isBefore(changed))
                    .toList()));
        } else {
            change.setMasks(List.of(widened(alert)));
        }
        return change;
    }

    /** By a bin of the map each way, since a fault's edge seldom falls on that of a bin. */
    private static Area widened(Alert alert) {
        Range eta = alert.getEta();
        double margin = 360.0 / AnalysedEvent.SECTORS;
        Double low = alert.getSectorLow();
        return new Area(
                low == null
                        ? null
                        : new Range(
                                low - margin,
                                low + Math.min(360 - margin, (alert.getSectorHigh() - low + 360) % 360 + margin)),
                eta == null
                        ? null
                        : new Range(
                                Rings.EDGES.low(Math.max(0, Rings.of((float) eta.getLow() + 1e-3f) - 1)),
                                Rings.EDGES.high(
                                        Math.min(Rings.EDGES.ranges() - 1, Rings.of((float) eta.getHigh() + 1e-3f)))));
    }

    private static AcceptanceSpec measured(List<Summary> windows) {
        int count = AnalysedEvent.SECTORS;
        double[] particles = new double[count];
        double[] variance = new double[count];
        for (Summary window : windows) {
            Occupancy occupancy = window.getOccupancy();
            double total = occupancy.getHistogram().getCounts().stream()
                    .mapToDouble(Long::doubleValue)
                    .sum();
            for (int i = 0; i < count; i++) {
                particles[i] += occupancy.getHistogram().getCounts().get(i).doubleValue();
                variance[i] += total
                        * total
                        * occupancy.getShareVariance().get(i)
                        / (double) window.getEvents().getFitted();
            }
        }
        int typical = IntStream.range(0, count)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> particles[i]))
                .toList()
                .get(count * 3 / 4);
        if (particles[typical] < WELL_KNOWN) {
            throw new VnstreamException(
                    "too few particles have come since the alert to measure the acceptance: try again when another window has closed");
        }
        double noise = SIGNIFICANT * Math.sqrt(Math.max(variance[typical], particles[typical]));
        double level = Arrays.stream(particles)
                .filter(own -> Math.abs(own - particles[typical]) <= noise)
                .average()
                .orElseThrow();
        double best = Arrays.stream(particles)
                .filter(own -> own > level + noise)
                .max()
                .orElse(level);
        List<Sector> sectors = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            double own = Math.abs(particles[i] - level) <= noise ? level : particles[i];
            // A hole ends somewhere inside a weak sector beside it. Leaving that one out is exact.
            boolean edge = own < level
                    && Math.min(particles[(i + 1) % count], particles[(i + count - 1) % count]) < DEAD * level;
            sectors.add(new Sector(
                    Azimuth.TURN * i / count,
                    Azimuth.TURN * (i + 1) / count,
                    edge || own < DEAD * level ? 0 : own / best));
        }
        return new AcceptanceSpec(AcceptanceKind.TABLE, sectors);
    }
}
