package org.vnstream.analysis.detector;

import java.util.List;
import org.vnstream.analysis.columns.Divisions;
import org.vnstream.analysis.columns.Divisions.Quantity;
import org.vnstream.analysis.columns.Interval;
import org.vnstream.analysis.columns.RequiredColumns;
import org.vnstream.analysis.columns.RequiredColumns.Column;
import org.vnstream.avro.EfficiencyCell;
import org.vnstream.schemas.VnstreamException;

/** The absolute efficiency by pt, η and centrality. It changes which particles an average is over, not a shape in φ. */
public final class Efficiency {
    private final CellGrid grid;
    private final double[] values;

    /** Throws a {@link VnstreamException} if the cells are not valid. */
    public Efficiency(List<EfficiencyCell> cells) {
        if (cells.isEmpty()) {
            throw new VnstreamException("the table of --efficiency has no rows");
        }
        grid = new CellGrid(
                "the efficiency",
                cells.stream()
                        .map(cell -> List.of(
                                Interval.of("a cell's pt", cell.getPt()),
                                Interval.of("a cell's eta", cell.getEta()),
                                Interval.of("a cell's centrality", cell.getCentrality())))
                        .toList());
        values = cells.stream().mapToDouble(EfficiencyCell::getEfficiency).toArray();
        for (double value : values) {
            if (!(value == 0 || (value >= 1e-6 && value <= 2))) {
                throw new VnstreamException(
                        "an absolute efficiency is a share, such as 0.8 or 80%, and cannot be " + value);
            }
        }
    }

    public void require(RequiredColumns required) {
        List<Column> columns = List.of(Column.PT, Column.ETA, Column.CENTRALITY);
        for (int d = 0; d < columns.size(); d++) {
            required.add(grid.uses(d), "--efficiency", columns.get(d));
        }
    }

    /** Adds the edges of its cells. */
    public void divide(Divisions divisions) {
        grid.divide(divisions, Quantity.PT, Quantity.ETA, Quantity.CENTRALITY);
    }

    /** It is 0 for a particle in no cell. */
    public double of(float pt, float eta, float centrality) {
        int cell = grid.find(pt, eta, centrality);
        return cell < 0 ? 0 : values[cell];
    }
}
