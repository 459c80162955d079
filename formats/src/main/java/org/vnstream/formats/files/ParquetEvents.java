package org.vnstream.formats.files;

import java.nio.file.Path;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.Event;
import org.vnstream.formats.binary.FileBytes;
import org.vnstream.formats.columns.Choices;
import org.vnstream.formats.columns.ColumnEvents;
import org.vnstream.formats.columns.ColumnSource;
import org.vnstream.formats.files.text.Notes;
import org.vnstream.formats.parquet.ParquetFile;
import org.vnstream.schemas.VnstreamException;

/** The events of a Parquet file. */
final class ParquetEvents implements ColumnSource {
    private final FileBytes file;
    private final TreeRecords rows;
    private final ColumnEvents events;

    ParquetEvents(InputFile input, Choices choices, Notes notes) {
        Path path = input.requireOnDisk("a Parquet file");
        file = TreeRecords.named(input.name(), () -> new FileBytes(path));
        try {
            rows = new TreeRecords(input.name(), TreeRecords.named(input.name(), () -> ParquetFile.read(file)));
        } catch (VnstreamException e) {
            file.close();
            throw e;
        }
        events = new ColumnEvents(rows, choices, notes);
    }

    @Override
    public void check() {
        events.check();
    }

    @Override
    public @Nullable Event next() {
        return events.next();
    }

    @Override
    public OptionalDouble progress() {
        return OptionalDouble.of(rows.progress());
    }

    @Override
    public List<String> describe() {
        return Stream.concat(Stream.of("Table: " + rows.entries() + " rows"), events.describe().stream())
                .toList();
    }

    @Override
    public void close() {
        file.close();
    }
}
