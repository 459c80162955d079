package org.vnstream.monitor.correction;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.vnstream.analysis.columns.Rings;
import org.vnstream.analysis.detector.Conditions;
import org.vnstream.avro.AcceptanceSpec;
import org.vnstream.avro.Alert;
import org.vnstream.avro.Area;
import org.vnstream.avro.Change;
import org.vnstream.avro.Gain;
import org.vnstream.avro.Range;
import org.vnstream.avro.RunSettings;
import org.vnstream.avro.Summary;
import org.vnstream.monitor.watches.Areas;
import org.vnstream.monitor.watches.CalibrationWatch;
import org.vnstream.monitor.watches.DeclaredMaps;
import org.vnstream.monitor.watches.Deviation;
import org.vnstream.monitor.watches.MapWatch;
import org.vnstream.monitor.watches.OccupancyMap;
import org.vnstream.schemas.VnstreamException;

/**
 * The change of conditions that makes up for the fault of an alert. It is measured on a steady, recent stretch, and mends
 * all that differs from the acceptance in force there, so also a second fault.
 *
 * @param draft without id, time or author
 * @param measuredUntil where the last window ends that it was measured on
 * @param what what it does, and what it was measured on
 */
public record Correction(Change draft, Instant measuredUntil, String what) {
    private static final int MOST_NAMED_SECTORS = 8;

    /**
     * Throws a {@link VnstreamException} with the reason if there is none.
     *
     * @param windows the newest closed ones of the class "all", oldest first
     * @param until where the measurement is to end, so that it gives again what was shown. Later windows must still agree
     */
    public static Correction of(RunSettings settings, Alert alert, List<Summary> windows, Instant until) {
        if (!List.of(MapWatch.NAME, CalibrationWatch.NAME)
                .contains(Objects.requireNonNullElse(alert.getCheck(), MapWatch.NAME))) {
            throw new VnstreamException(
                    "this alert names no part of the detector, so no acceptance can make up for it");
        }
        boolean isRing = alert.getSectorLow() == null && alert.getEta() != null;
        if (settings.getRotationSeed() != null && !isRing) {
            throw new VnstreamException("this run rotates its events, so its sectors are not the detector's");
        }
        List<Summary> filled =
                windows.stream().filter(window -> window.getOccupancy() != null).toList();
        Instant from = Collections.max(List.of(
                alert.getStart(),
                Optional.ofNullable(Conditions.acceptances(settings).lastEntry())
                        .map(Map.Entry::getKey)
                        .orElse(Instant.MIN)));
        List<Summary> since = filled.stream()
                .filter(window -> !window.getStart().isBefore(from))
                .toList();
        Instant steadyFrom = SteadyStretch.of(since).windows().get(0).getStart();
        SteadyStretch stretch = SteadyStretch.of(
                since.stream().filter(window -> !window.getEnd().isAfter(until)).toList());
        Summary last = stretch.windows().get(stretch.windows().size() - 1);
        if (steadyFrom.isAfter(last.getStart())) {
            throw new VnstreamException("the detector has changed since this correction was shown: look at it again");
        }

        AcceptanceSpec present = Conditions.masked(Conditions.at(settings, Instant.MAX));
        Change draft = new Change(alert.getRun(), "", Instant.EPOCH, "", "", List.of(), false, null, List.of(), false);
        Map<Area, Double> factors = Map.of();
        if (isRing || last.getParticleWeights() != null || !DeclaredMaps.fits(present)) {
            draft.setMasks(List.of(lostArea(alert, stretch, filled)));
        } else {
            Mismatch mismatch = new Mismatch(stretch.map(), DeclaredMaps.of(present));
            factors = mismatch.factors;
            draft.setMasks(mismatch.masks);
            draft.setGains(
                    factors.isEmpty()
                            ? null
                            : factors.entrySet().stream()
                                    .map(one -> new Gain(one.getKey(), one.getValue()))
                                    .toList());
        }
        if (!Conditions.movesDetector(draft)) {
            throw new VnstreamException(
                    "the newest windows agree with the acceptance in force, so there is nothing to correct."
                            + " A fault that has ended clears by itself. One that depends on charge, pt or vertex z needs a table from calibrate");
        }
        return new Correction(draft, last.getEnd(), describe(draft.getMasks(), factors, stretch));
    }

    /**
     * The alert's own area, with a margin of one bin. No acceptance says what a ring should hold, one by run or centrality
     * has no one map, and particles' weights may have made up for a loss already. So only the windows before the fault can show
     * that it is still there.
     */
    private static Area lostArea(Alert alert, SteadyStretch stretch, List<Summary> windows) {
        if (CalibrationWatch.NAME.equals(alert.getCheck())) {
            throw new VnstreamException(
                    "the particles have weights of their own, or an acceptance by run or centrality, which the map does not show:"
                            + " measure the acceptance with calibrate, or mask the part");
        }
        Instant began = Objects.requireNonNullElse(alert.getBegan(), alert.getStart());
        Optional<OccupancyMap> before = windows.stream()
                .filter(window -> !window.getStart().isAfter(began))
                .reduce((earlier, later) -> later)
                .map(SteadyStretch::mapOf);
        if (before.isPresent()
                && SteadyStretch.change(stretch.map(), before.get()).isEmpty()) {
            throw new VnstreamException(
                    "the newest windows look like those before the fault, so there is nothing to correct");
        }
        Range eta = alert.getEta();
        Double low = alert.getSectorLow();
        double margin = 360.0 / OccupancyMap.SECTORS;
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

    private static String describe(List<Area> masks, Map<Area, Double> factors, SteadyStretch stretch) {
        List<String> parts = new ArrayList<>();
        masks.forEach(mask -> parts.add("It masks the " + Areas.describe(mask) + "."));
        if (factors.size() > MOST_NAMED_SECTORS) {
            parts.add(Deviation.say(
                    "It multiplies the efficiency of %d sectors by %.2f to %.2f.",
                    factors.size(), Collections.min(factors.values()), Collections.max(factors.values())));
        } else {
            factors.forEach((sector, factor) -> parts.add(
                    Deviation.say("It multiplies the efficiency of the %s by %.2f.", Areas.describe(sector), factor)));
        }
        parts.add(Deviation.say(
                "That is measured on %d steady windows with %.0f events.",
                stretch.windows().size(), stretch.map().events()));
        return String.join(" ", parts);
    }
}
