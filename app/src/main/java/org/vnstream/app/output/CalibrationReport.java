package org.vnstream.app.output;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.vnstream.analysis.calibration.Calibration;
import org.vnstream.avro.AcceptanceCell;
import org.vnstream.avro.Sector;

/** Tells what a calibration has measured, and how well. */
public final class CalibrationReport {
    /** A mean flow vector this large is a quarter of the LHC's v4. */
    private static final double NOTABLE_FLOW = 0.003;

    private static final double NOTABLE_ERROR = 0.05;

    private CalibrationReport() {}

    public static void print(Calibration calibration, Calibration.Table table, Path file, Console console) {
        List<AcceptanceCell> cells = table.acceptance().getCells();
        int fewest = table.sectors().getMin();
        int most = table.sectors().getMax();
        console.print("Measured %s sectors%s from %d particles in %d events, and wrote %s."
                .formatted(
                        fewest == most ? most : fewest + " to " + most,
                        cells == null ? "" : " in each of " + table.sectors().getCount() + " cells",
                        calibration.particles(),
                        calibration.events(),
                        file));
        // A flow vector v moves a sector by 2 v cos, whose root mean square is √2 v.
        double error = Math.hypot(table.countingError(), Math.sqrt(2) * table.chanceFlow());
        console.print(String.format(
                Locale.ROOT,
                "A sector's efficiency is known to %.1f%%%s.",
                100 * error,
                cells == null ? "" : " or better"));
        if (table.chanceFlow() > NOTABLE_FLOW || error > NOTABLE_ERROR) {
            console.warn(String.format(
                    Locale.ROOT,
                    "%d events are few. By chance they have a mean flow vector of about %.4f, which the table takes for acceptance, and then adds to any other run. Calibrate on more events, or with fewer cells.",
                    calibration.events(),
                    table.chanceFlow()));
        }
        if (table.thinCells() > 0) {
            console.warn(
                    table.thinCells()
                            + " cells have too few particles to be measured, and are declared dead. Use wider cells, or more events.");
        }
        if (calibration.outside() > 0) {
            console.warn(calibration.outside()
                    + " particles lie in no cell. An analysis with this table drops such particles.");
        }
        String dead = cells == null ? deadRanges(table.acceptance().getSectors()) : deadCells(cells);
        if (!dead.isEmpty()) {
            console.print("Dead: " + dead + ". Use the table with --likelihood conditional.");
        }
    }

    private static String deadCells(List<AcceptanceCell> cells) {
        long count = cells.stream()
                .filter(cell -> cell.getEfficiencies().size() > 1
                        && cell.getEfficiencies().contains(0f))
                .count();
        return count > 0 ? "sectors in " + count + " cells" : "";
    }

    private static String deadRanges(List<Sector> sectors) {
        List<String> dead = new ArrayList<>();
        for (int first = 0, end = 0; first < sectors.size(); first = ++end) {
            while (end < sectors.size() && sectors.get(end).getEfficiency() == 0) {
                end++;
            }
            if (end > first) {
                double low = Math.toDegrees(sectors.get(first).getPhiLow());
                double high = Math.toDegrees(sectors.get(end - 1).getPhiHigh());
                dead.add(String.format(Locale.ROOT, "%.1f° to %.1f°", low, high));
            }
        }
        return String.join(", ", dead);
    }
}
