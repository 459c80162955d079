package org.vnstream.app.options;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.AcceptanceKind;
import org.vnstream.avro.AcceptanceSpec;
import org.vnstream.formats.columns.ColumnOptions;
import org.vnstream.formats.files.AcceptanceTables;
import org.vnstream.formats.files.ReadOptions;
import org.vnstream.schemas.VnstreamException;
import picocli.CommandLine.Option;

/** The options that settle what a table leaves ambiguous. */
public final class TableOptions {
    @Option(
            names = "--angle-unit",
            paramLabel = "radians|degrees",
            order = Groups.READING,
            description =
                    "The unit of a table's angles. Default: radians, but angles that look like degrees are refused.")
    private ReadOptions.AngleUnit angleUnit = ReadOptions.AngleUnit.AUTO;

    @Option(
            names = "--scattered-rows",
            paramLabel = "gather|separate",
            order = Groups.READING,
            description = "Whether rows with one event number that are not adjacent are one event or several.")
    private ReadOptions.ScatteredRows scatteredRows = ReadOptions.ScatteredRows.REFUSE;

    @Option(
            names = "--acceptance-gaps",
            paramLabel = "dead|full",
            order = Groups.READING,
            description = "The efficiency where an acceptance table has no row: 0 or 1.")
    private ReadOptions.Gaps gaps = ReadOptions.Gaps.REFUSE;

    @Option(
            names = "--acceptance-overlaps",
            paramLabel = "last|multiply",
            order = Groups.READING,
            description = "The efficiency where it has several rows: the last one's, or their product.")
    private ReadOptions.Overlaps overlaps = ReadOptions.Overlaps.REFUSE;

    ReadOptions readOptions() {
        return new ReadOptions(angleUnit, scatteredRows, gaps, overlaps, ColumnOptions.NONE);
    }

    /** The value of {@code --acceptance} or {@code --detector}. Null is a uniform detector. */
    @Nullable
    AcceptanceSpec acceptance(String value) {
        return switch (value) {
            case "none" -> null;
            case "paper-step" -> new AcceptanceSpec(AcceptanceKind.PAPER_STEP, List.of());
            case "paper-smooth" -> new AcceptanceSpec(AcceptanceKind.PAPER_SMOOTH, List.of());
            default -> {
                if (!Files.exists(Path.of(value))) {
                    throw new VnstreamException(
                            value + ": no such file, and not paper-step, paper-smooth or none either");
                }
                yield AcceptanceTables.read(Path.of(value), readOptions());
            }
        };
    }
}
