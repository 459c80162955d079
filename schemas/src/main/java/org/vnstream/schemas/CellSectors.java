package org.vnstream.schemas;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.vnstream.avro.AcceptanceCell;
import org.vnstream.avro.Sector;

/**
 * Converts between the sectors of an acceptance table and their compact form in a cell. A run may have thousands of
 * cells.
 */
public final class CellSectors {
    private static final double TURN = 2 * Math.PI;

    /** Tables are saved with few digits, so edges this close to equal ones, in radians, are taken for those. */
    private static final double ROUNDING = 1e-4;

    private CellSectors() {}

    public static List<Sector> of(AcceptanceCell cell) {
        int count = cell.getEfficiencies().size();
        if (cell.getPhiHigh() != null && cell.getPhiHigh().size() != count) {
            throw new VnstreamException("a cell of the acceptance has " + count + " efficiencies and "
                    + cell.getPhiHigh().size() + " edges");
        }
        List<Sector> sectors = new ArrayList<>(count);
        double low = 0;
        for (int i = 0; i < count; i++) {
            double high = cell.getPhiHigh() == null
                    ? TURN * (i + 1) / count
                    : cell.getPhiHigh().get(i);
            sectors.add(new Sector(low, high, (double) cell.getEfficiencies().get(i)));
            low = high;
        }
        return sectors;
    }

    /** Gives the cell these sectors, which ascend from 0 to 2 pi. */
    public static void set(AcceptanceCell cell, List<Sector> sectors) {
        cell.setEfficiencies(
                sectors.stream().map(sector -> (float) sector.getEfficiency()).toList());
        boolean equal = IntStream.range(0, sectors.size())
                .allMatch(i -> Math.abs(sectors.get(i).getPhiHigh() - TURN * (i + 1) / sectors.size()) < ROUNDING);
        cell.setPhiHigh(
                equal
                        ? null
                        : sectors.stream()
                                .map(sector -> (float) sector.getPhiHigh())
                                .toList());
    }
}
