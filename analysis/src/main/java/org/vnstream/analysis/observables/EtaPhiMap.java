package org.vnstream.analysis.observables;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.vnstream.analysis.columns.Rings;
import org.vnstream.analysis.event.AnalysedEvent;
import org.vnstream.analysis.results.Report;
import org.vnstream.analysis.sums.Layout;
import org.vnstream.analysis.sums.ObservableSums;
import org.vnstream.analysis.tiles.Patches;
import org.vnstream.avro.Axis;

/** Where the selected particles fall in η and φ, before any correction or rotation. */
final class EtaPhiMap implements Observable {
    private static final int SECTORS = Patches.SECTORS / 2;

    private final Layout layout = new Layout("etaPhi");
    private final int counts = layout.counters(Rings.EDGES.ranges() * SECTORS);

    @Override
    public Layout layout() {
        return layout;
    }

    @Override
    public void add(AnalysedEvent event, ObservableSums own) {
        if (event.columns.eta.length == 0) {
            return;
        }
        double[] sums = own.only();
        Patches patches = event.patches();
        for (int ring = 0; ring < patches.byRing.length; ring++) {
            for (int sector = 0; patches.byRing[ring] > 0 && sector < SECTORS; sector++) {
                sums[counts + ring * SECTORS + sector] +=
                        patches.count(ring, 2 * sector) + patches.count(ring, 2 * sector + 1);
            }
        }
    }

    @Override
    public void report(ObservableSums own, Report report) {
        if (own.all().isEmpty()) {
            return;
        }
        double[] sums = own.only();
        int lowest = 0;
        int highest = sums.length - 1;
        while (!(sums[counts + lowest] > 0)) {
            lowest++;
        }
        while (!(sums[counts + highest] > 0)) {
            highest--;
        }
        int first = lowest / SECTORS;
        int end = highest / SECTORS + 1;
        double[] density = new double[(end - first) * SECTORS];
        double[] errors = new double[density.length];
        for (int ring = first; ring < end; ring++) {
            double unit = (Rings.EDGES.high(ring) - Rings.EDGES.low(ring)) * (double) own.events() / SECTORS;
            for (int i = ring * SECTORS; i < (ring + 1) * SECTORS; i++) {
                density[i - first * SECTORS] = sums[counts + i] / unit;
            }
        }
        // Flow moves whole events together, so the counts are not Poisson.
        Arrays.fill(errors, Double.NaN);
        report.under("Detector")
                .map(
                        "etaPhi",
                        "particles per unit of eta",
                        new Axis("eta", Rings.EDGES.all().subList(first, end + 1)),
                        new Axis(
                                "phi (degrees)",
                                IntStream.rangeClosed(0, SECTORS)
                                        .mapToObj(i -> 360.0 * i / SECTORS)
                                        .toList()),
                        density,
                        errors);
    }
}
