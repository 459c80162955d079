package org.vnstream.monitor.watches;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.vnstream.analysis.columns.Rings;
import org.vnstream.avro.Area;
import org.vnstream.avro.Range;

/**
 * Finds the sectors, rings and patches whose share of the particles differs between two maps. It takes the most significant
 * of some small boxes, moves its edges while that makes it more so, and then looks again at what is left.
 */
final class MapScan {
    private static final int SECTORS = OccupancyMap.SECTORS;
    private static final int MOST_FAULTS = 4;

    /** About how many independent boxes are tried, with η and without. */
    private static final int TRIALS = 3000;

    private static final int SECTOR_TRIALS = 150;

    /** Under this a box is not worth growing. */
    private static final double PROMISING = 3.5;

    /** Beyond this a box is a fault for certain, and half as much shows that a strip beside it is part of that. */
    private static final double CLEAR = 6;
    /** Decays and jets put several particles in one patch, and its scatter is not measured. */
    private static final double CLUMPING = 1.3;

    /** A box with a smaller share in both maps holds stray particles, which cannot move a result. */
    private static final double STRAY = 1e-5;

    /** A box may reach past the last sector, into the first. */
    private record Box(int sector, int sectors, int ring, int rings) {}

    private final OccupancyMap seen;
    private final OccupancyMap base;
    private final double least;

    /** A part that has been explained is set to 0 in these. */
    private final double[] seenCounts;

    private final double[] baseCounts;
    private final int firstRing;
    private final int allRings;
    private final double[][] seenBelow;
    private final double[][] baseBelow;

    /** Changes under {@code least} are passed over. */
    MapScan(OccupancyMap seen, OccupancyMap base, double least) {
        this.seen = seen;
        this.base = base;
        this.least = least;
        seenCounts = seen.counts().clone();
        baseCounts = base.counts().clone();
        int[] filled = IntStream.range(0, seenCounts.length)
                .filter(cell -> seenCounts[cell] + baseCounts[cell] > 0)
                .toArray();
        firstRing = filled[0] / SECTORS;
        allRings = filled[filled.length - 1] / SECTORS + 1 - firstRing;
        seenBelow = new double[allRings + 1][2 * SECTORS + 1];
        baseBelow = new double[allRings + 1][2 * SECTORS + 1];
    }

    /** The worst sector of 20°, and then the faults, worst first. */
    List<Deviation> deviations() {
        accumulate();
        Box usual = Collections.max(
                IntStream.range(0, SECTORS)
                        .mapToObj(sector -> new Box(sector, 2, 0, allRings))
                        .toList(),
                Comparator.comparingDouble(box -> Math.abs(sigmas(box))));
        Deviation plotted = deviation(usual);
        List<Deviation> found = new ArrayList<>(List.of(new Deviation(
                "",
                plotted.size(),
                plotted.error(),
                Math.min(PROMISING, plotted.sigmas()),
                1,
                plotted.area(),
                plotted.sentence())));
        for (Box box = best(seeds()); found.size() <= MOST_FAULTS && score(box) > PROMISING; box = best(seeds())) {
            box = climbed(box);
            box = score(box) > CLEAR ? widened(climbed(best(inEveryRangeOfEta(box)))) : box;
            found.add(deviation(box));
            erase(box);
            accumulate();
        }
        return found;
    }

    private Box climbed(Box start) {
        Box box = start;
        for (Box next = best(neighbours(box)); score(next) > score(box); next = best(neighbours(box))) {
            box = next;
        }
        return box;
    }

    /** A patch has more noise than a sector, so no single step leads from a sector to the patch that makes it weak. */
    private List<Box> inEveryRangeOfEta(Box box) {
        List<Box> boxes = new ArrayList<>(List.of(box));
        for (int ring = 0; box.rings == allRings && ring < allRings; ring++) {
            for (int rings = 1; ring + rings <= allRings; rings++) {
                boxes.add(new Box(box.sector, box.sectors, ring, rings));
            }
        }
        return boxes;
    }

    /**
     * Widens a box by each strip beside it that has changed in the same way. Climbing alone may stop short of a large
     * fault's edges, because the scatter between events limits its significance.
     */
    private Box widened(Box box) {
        int before = Math.floorMod(box.sector - 1, SECTORS);
        Map<Box, Box> byStrip = new LinkedHashMap<>();
        if (box.sectors < SECTORS) {
            byStrip.put(new Box(before, 1, box.ring, box.rings), new Box(before, box.sectors + 1, box.ring, box.rings));
            byStrip.put(
                    new Box((box.sector + box.sectors) % SECTORS, 1, box.ring, box.rings),
                    new Box(box.sector, box.sectors + 1, box.ring, box.rings));
        }
        if (box.ring > 0) {
            byStrip.put(
                    new Box(box.sector, box.sectors, box.ring - 1, 1),
                    new Box(box.sector, box.sectors, box.ring - 1, box.rings + 1));
        }
        if (box.ring + box.rings < allRings) {
            byStrip.put(
                    new Box(box.sector, box.sectors, box.ring + box.rings, 1),
                    new Box(box.sector, box.sectors, box.ring, box.rings + 1));
        }
        return byStrip.entrySet().stream()
                .filter(one -> change(one.getKey()) / change(box) > 0.5
                        && Math.abs(sigmas(one.getKey())) > CLEAR / 2
                        && score(one.getValue()) > CLEAR)
                .findFirst()
                .map(one -> widened(one.getValue()))
                .orElse(box);
    }

    private List<Box> seeds() {
        List<Box> seeds = new ArrayList<>();
        for (int sector = 0; sector < SECTORS; sector++) {
            for (int width = 1; width <= 8; width *= 2) {
                seeds.add(new Box(sector, width, 0, allRings));
            }
        }
        for (int height = 1; height <= 4 && height < allRings; height *= 2) {
            for (int ring = 0; ring + height <= allRings; ring += Math.max(1, height / 2)) {
                seeds.add(new Box(0, SECTORS, ring, height));
                for (int sector = 0; height > 1 && sector < SECTORS; sector += 2) {
                    seeds.add(new Box(sector, height, ring, height));
                }
            }
        }
        return seeds;
    }

    private List<Box> neighbours(Box box) {
        List<Box> boxes = new ArrayList<>(
                List.of(box, new Box(0, SECTORS, box.ring, box.rings), new Box(box.sector, box.sectors, 0, allRings)));
        for (int step = -1; step <= 1; step += 2) {
            boxes.add(new Box(box.sector, box.sectors + step, box.ring, box.rings));
            boxes.add(new Box(Math.floorMod(box.sector - step, SECTORS), box.sectors + step, box.ring, box.rings));
            boxes.add(new Box(box.sector, box.sectors, box.ring, box.rings + step));
            boxes.add(new Box(box.sector, box.sectors, box.ring - step, box.rings + step));
        }
        boxes.removeIf(one -> one.sectors < 1
                || one.sectors > SECTORS
                || one.rings < 1
                || one.ring < 0
                || one.ring + one.rings > allRings);
        return boxes;
    }

    private Box best(List<Box> boxes) {
        Box best = boxes.get(0);
        double highest = -1;
        for (Box box : boxes) {
            double score = score(box);
            if (score > highest) {
                best = box;
                highest = score;
            }
        }
        return best;
    }

    /** A loss in one part is a gain in the rest. Detectors mostly lose, so a gain must be in the smaller part, and clearer. */
    private double score(Box box) {
        double sigmas = sigmas(box);
        double score = sigmas > 0 ? (share(baseBelow, box) < 0.45 ? 0.9 * sigmas : 0) : -sigmas;
        return score > 0 && Math.abs(change(box)) >= least && !isStray(box) ? score : 0;
    }

    private boolean isStray(Box box) {
        return Math.max(share(seenBelow, box), share(baseBelow, box)) < STRAY;
    }

    private double sigmas(Box box) {
        double sigmas = (share(seenBelow, box) - share(baseBelow, box)) / errorOfShare(box);
        return Double.isFinite(sigmas) ? sigmas : 0;
    }

    private double errorOfShare(Box box) {
        double now = share(seenBelow, box);
        double usual = share(baseBelow, box);
        double counting =
                Math.max(now * (1 - now), usual * (1 - usual)) * (1 / total(seenBelow) + 1 / total(baseBelow));
        double scatter = box.sectors < SECTORS ? Math.max(seen.sectorScatter(), base.sectorScatter()) : 0;
        if (box.rings < allRings) {
            double ofRings = 0;
            for (int ring = firstRing + box.ring; ring < firstRing + box.ring + box.rings; ring++) {
                ofRings = Math.max(ofRings, base.ringScatter()[ring]);
            }
            scatter += ofRings;
            counting *= CLUMPING;
        }
        double larger = Math.min(Math.max(now, usual), 0.5);
        return Math.sqrt(counting + larger * larger * scatter * (seen.perEvent() + base.perEvent()));
    }

    /** The shares add up to 1, so the change of efficiency is that of the odds against the rest. At most a gain of 1000%. */
    private double change(Box box) {
        double now = share(seenBelow, box);
        double usual = share(baseBelow, box);
        return now == usual ? 0 : Math.min(10, now * (1 - usual) / (usual * (1 - now)) - 1);
    }

    private Deviation deviation(Box box) {
        Area area = new Area(
                box.sectors == SECTORS
                        ? null
                        : new Range(360.0 * box.sector / SECTORS, 360.0 * (box.sector + box.sectors) / SECTORS),
                box.rings == allRings
                        ? null
                        : new Range(
                                Rings.EDGES.low(firstRing + box.ring),
                                Rings.EDGES.high(firstRing + box.ring + box.rings - 1)));
        double change = change(box);
        double sigmas = sigmas(box);
        double events = seen.events();
        double usual = share(baseBelow, box);
        return Deviation.normal(
                change,
                errorOfShare(box) / (usual * (1 - usual)),
                sigmas,
                allRings > 1 ? TRIALS : SECTOR_TRIALS,
                area,
                () -> Deviation.say(
                        "The %s has %s %.1f%% of its particles, over the last %.0f events (%.0f standard errors).",
                        Areas.describe(area),
                        change < 0 ? "lost" : "gained",
                        100 * Math.abs(change),
                        events,
                        Math.abs(sigmas)));
    }

    /**
     * Takes a box out of both maps, so that the next fault can be found. A margin of one bin goes with it, since a
     * fault's edge seldom falls on that of a bin.
     */
    private void erase(Box box) {
        for (int ring = Math.max(0, box.ring - 1); ring < Math.min(allRings, box.ring + box.rings + 1); ring++) {
            for (int sector = box.sector - 1; sector <= box.sector + box.sectors; sector++) {
                int cell = (firstRing + ring) * SECTORS + Math.floorMod(sector, SECTORS);
                seenCounts[cell] = 0;
                baseCounts[cell] = 0;
            }
        }
    }

    /** Sums over all that lies below each corner, twice round the circle, so that any box takes four look-ups. */
    private void accumulate() {
        for (int ring = 0; ring < allRings; ring++) {
            double inSeen = 0;
            double inBase = 0;
            for (int sector = 0; sector < 2 * SECTORS; sector++) {
                int cell = (firstRing + ring) * SECTORS + sector % SECTORS;
                inSeen += seenCounts[cell];
                inBase += baseCounts[cell];
                seenBelow[ring + 1][sector + 1] = seenBelow[ring][sector + 1] + inSeen;
                baseBelow[ring + 1][sector + 1] = baseBelow[ring][sector + 1] + inBase;
            }
        }
    }

    private double total(double[][] below) {
        return below[allRings][SECTORS];
    }

    private double share(double[][] below, Box box) {
        double[] upper = below[box.ring + box.rings];
        double[] lower = below[box.ring];
        int end = box.sector + box.sectors;
        return Math.max(
                0, Math.min(1, (upper[end] - upper[box.sector] - lower[end] + lower[box.sector]) / total(below)));
    }
}
