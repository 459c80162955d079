package org.vnstream.monitor.watches;

import java.util.Map;
import java.util.SplittableRandom;
import org.vnstream.analysis.event.AnalysedEvent;
import org.vnstream.avro.AlertKind;
import org.vnstream.avro.Tolerance;
import org.vnstream.estimator.Azimuth;

/**
 * Tracks that are found twice, as pairs in one small cell of η and φ. Pairs between cells a little apart tell how many of
 * those are chance, whatever the multiplicity and the holes.
 */
final class DuplicatedTracks extends MeanWatch {
    /** Cells of about 0.025 each way. Without η the whole table goes round the circle. */
    private static final int SECTORS = 256;

    private static final int RINGS = 64;
    private static final int RINGS_PER_UNIT = 40;
    private static final int APART = 2;

    /** The signal is strong, so one event in this many is enough. */
    private static final int ONE_IN = 4;

    private int[] counts = {};
    private int[] cells = {};

    DuplicatedTracks() {
        super(
                new Spec(
                        "Duplicated tracks",
                        "",
                        AlertKind.FIT_QUALITY,
                        new Tolerance("duplicatedTracks", 0.005, 0.05, 0.01),
                        Against.BASELINE,
                        true,
                        Map.of("duplicatedEvents", ANY)),
                1,
                false);
    }

    @Override
    double[] values(AnalysedEvent event) {
        if (new SplittableRandom(event.event.getNumber()).nextInt(ONE_IN) != 0) {
            return Vectors.NONE;
        }
        int size = event.tracks.size();
        counts = counts.length == 0 ? new int[SECTORS * RINGS] : counts;
        cells = cells.length < size ? new int[2 * size] : cells;
        float[] eta = event.columns.eta;
        int sectors = eta.length == 0 ? counts.length : SECTORS;
        long together = 0;
        for (int i = 0; i < size; i++) {
            int ring =
                    eta.length == 0 ? 0 : (int) Math.floor(eta[event.selected.row(i)] * RINGS_PER_UNIT) & (RINGS - 1);
            cells[i] = ring * sectors
                    + ((int) (event.selected.particles.phi(i) * (sectors / Azimuth.TURN)) & (sectors - 1));
            together += counts[cells[i]]++;
        }
        long apart = 0;
        for (int i = 0; i < size; i++) {
            apart += counts[(cells[i] & -sectors) + ((cells[i] + APART) & (sectors - 1))];
        }
        for (int i = 0; i < size; i++) {
            counts[cells[i]] = 0;
        }
        return new double[] {((double) together - (double) apart / 2) / size};
    }

    @Override
    double size(Shift shift) {
        return shift.seen() - shift.expected();
    }

    @Override
    String describe(int quantity, Shift shift) {
        return Deviation.say(
                "The share of duplicated tracks has changed by %+.1f%%: %.1f%% have a twin close by, against %.1f%%",
                100 * size(shift), 100 * shift.seen(), 100 * shift.expected());
    }
}
