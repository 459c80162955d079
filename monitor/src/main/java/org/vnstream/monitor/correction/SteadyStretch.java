package org.vnstream.monitor.correction;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.vnstream.analysis.columns.Rings;
import org.vnstream.avro.Result;
import org.vnstream.avro.Summary;
import org.vnstream.monitor.watches.Areas;
import org.vnstream.monitor.watches.Deviation;
import org.vnstream.monitor.watches.OccupancyMap;
import org.vnstream.monitor.watches.Vectors;
import org.vnstream.schemas.VnstreamException;

/**
 * The newest windows of a run, as far back as their maps agree.
 *
 * @param windows oldest first
 */
record SteadyStretch(List<Summary> windows) {
    private static final int SECTORS = OccupancyMap.SECTORS;

    /** The fewest windows to measure on. In fewer, a detector that trips on and off can look steady. */
    private static final int LEAST_WINDOWS = 3;

    /** Two maps disagree if a part differs by this share, and so clearly. */
    private static final double LEAST_CHANGE = 0.08;

    private static final double CHANCE = 1e-3;

    /** Of some windows, oldest first. Throws a {@link VnstreamException} with the reason, if too few of them are steady. */
    static SteadyStretch of(List<Summary> windows) {
        if (windows.size() < LEAST_WINDOWS) {
            throw new VnstreamException("a correction needs " + LEAST_WINDOWS
                    + " closed windows since the fault began and the" + " acceptance last changed, and there are "
                    + windows.size() + ": try again when more have closed");
        }
        OccupancyMap newer = mapOf(windows.get(windows.size() - 1));
        for (int i = windows.size() - 2; i >= 0; i--) {
            Optional<Deviation> change = change(newer, mapOf(windows.get(i)));
            if (change.isPresent()) {
                // The change may have come inside the first window that agrees.
                int steady = windows.size() - i - 2;
                if (steady < LEAST_WINDOWS) {
                    throw new VnstreamException("the detector is not steady: the "
                            + Areas.describe(Objects.requireNonNull(change.get().area()))
                            + " has changed within the last "
                            + (steady + 2) + " windows. Try again when it has held for " + (LEAST_WINDOWS + 1)
                            + ", or mask it");
                }
                return new SteadyStretch(windows.subList(i + 2, windows.size()));
            }
            newer = plus(newer, mapOf(windows.get(i)));
        }
        return new SteadyStretch(windows);
    }

    /** Where two maps clearly differ. */
    static Optional<Deviation> change(OccupancyMap one, OccupancyMap other) {
        return one.rings() != other.rings()
                ? Optional.empty()
                : one.differencesFrom(other, LEAST_CHANGE).stream()
                        .filter(part -> part.chance() < CHANCE)
                        .findFirst();
    }

    OccupancyMap map() {
        return windows.stream()
                .map(SteadyStretch::mapOf)
                .reduce(SteadyStretch::plus)
                .orElseThrow();
    }

    /**
     * The map of a window. A summary has sectors of 10° over all η, but only of 20° for each ring. Each of those is
     * split in the proportion that its two halves have over all η.
     */
    static OccupancyMap mapOf(Summary window) {
        List<Long> sectors = window.getOccupancy().getHistogram().getCounts();
        double events = (double) window.getEvents().getFitted();
        Optional<Result> patches = Objects.requireNonNullElse(window.getResults(), List.<Result>of()).stream()
                .filter(result -> result.getName().equals("etaPhi") && result.getAbsent() == null)
                .findFirst();
        double[] counts = new double[(patches.isPresent() ? OccupancyMap.RINGS : 1) * SECTORS];
        if (patches.isEmpty()) {
            Arrays.setAll(counts, sector -> sectors.get(sector).doubleValue());
        }
        patches.ifPresent(map -> {
            int first =
                    Rings.EDGES.all().indexOf(map.getAxes().get(0).getEdges().get(0));
            for (int i = 0; i < 2 * map.getValues().size(); i++) {
                int ring = first + i / SECTORS;
                double own = sectors.get(i % SECTORS).doubleValue();
                double pair = own + sectors.get((i % SECTORS) ^ 1).doubleValue();
                double particles = map.getValues().get(i / 2)
                        * (Rings.EDGES.high(ring) - Rings.EDGES.low(ring))
                        * events
                        * 2
                        / SECTORS;
                counts[first * SECTORS + i] = particles * (pair > 0 ? own / pair : 0.5);
            }
        });
        // Flow moves a sector's count by 2 Σ v_n² in each event. The factor 2 on an event allows for unequal
        // multiplicities.
        double scatter = window.getHarmonics().stream()
                .mapToDouble(harmonic -> 2 * Math.pow(Objects.requireNonNullElse(harmonic.getCumulant2(), 0.0), 2))
                .sum();
        double[] ringScatter = new double[counts.length / SECTORS];
        Arrays.fill(ringScatter, scatter);
        return new OccupancyMap(events, counts, scatter, ringScatter, 2 / events);
    }

    private static OccupancyMap plus(OccupancyMap a, OccupancyMap b) {
        if (a.rings() != b.rings()) {
            return a;
        }
        double events = a.events() + b.events();
        OccupancyMap larger = a.events() > b.events() ? a : b;
        return new OccupancyMap(
                events,
                Vectors.plus(1, a.counts(), b.counts()),
                larger.sectorScatter(),
                larger.ringScatter(),
                2 / events);
    }
}
