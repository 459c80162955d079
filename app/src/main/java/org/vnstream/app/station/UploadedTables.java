package org.vnstream.app.station;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.vnstream.avro.AcceptanceSpec;
import org.vnstream.formats.files.AcceptanceTables;
import org.vnstream.formats.files.ReadOptions;
import org.vnstream.schemas.VnstreamException;

/** Reads acceptance tables that come as text, with the reader of {@code --acceptance}. */
final class UploadedTables {
    private UploadedTables() {}

    static AcceptanceSpec acceptance(String text) {
        try (DataFolder scratch = DataFolder.at(null)) {
            Path file = Files.writeString(scratch.take(DataFolder.Role.SINK).resolve("table"), text);
            try {
                return AcceptanceTables.read(file, ReadOptions.defaults());
            } catch (VnstreamException e) {
                throw new VnstreamException(
                        String.valueOf(e.getMessage()).replace(file.toString(), "the acceptance table"), e);
            }
        } catch (IOException e) {
            throw new VnstreamException(
                    "cannot keep the acceptance table to read it: "
                            + e.getClass().getSimpleName(),
                    e);
        }
    }
}
