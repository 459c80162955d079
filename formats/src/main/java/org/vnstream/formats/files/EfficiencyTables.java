package org.vnstream.formats.files;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.vnstream.avro.EfficiencyCell;
import org.vnstream.avro.Range;
import org.vnstream.formats.columns.Column;

/** Tables of the absolute efficiency: pt_low, pt_high and efficiency, and optionally ranges of eta and centrality. */
public final class EfficiencyTables {
    private static final int MAX_ROWS = 10_000;

    private EfficiencyTables() {}

    /** Throws a {@link VnstreamException} that names the line, if the table is unreadable. */
    public static List<EfficiencyCell> read(Path path) {
        try (InputFile file = InputFile.open(path.toString())) {
            DetectorTable rows =
                    DetectorTable.open(file, path.toString(), "an efficiency table", Column.PT_LOW, Column.PT_HIGH);
            List<EfficiencyCell> cells = new ArrayList<>();
            while (rows.next(cells.size(), MAX_ROWS)) {
                Range pt = rows.range(Column.PT_LOW, Column.PT_HIGH);
                if (pt == null) {
                    throw rows.lines().fault("the row has no range of pt");
                }
                cells.add(new EfficiencyCell(
                        pt,
                        rows.range(Column.ETA_LOW, Column.ETA_HIGH),
                        rows.range(Column.CENTRALITY_LOW, Column.CENTRALITY_HIGH),
                        rows.efficiency()));
            }
            return cells;
        }
    }
}
