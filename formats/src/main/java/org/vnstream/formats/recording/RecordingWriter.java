package org.vnstream.formats.recording;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import org.apache.avro.Schema;
import org.apache.avro.file.DataFileStream;
import org.apache.avro.file.DataFileWriter;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.Event;
import org.vnstream.avro.RunEnd;
import org.vnstream.avro.RunSettings;
import org.vnstream.avro.RunStart;
import org.vnstream.schemas.RecordCodec;
import org.vnstream.schemas.VnstreamException;

/** Writes a recording. One that is closed without {@link #end} is read as cut off. */
public final class RecordingWriter implements AutoCloseable {
    static final Schema SCHEMA =
            Schema.createUnion(RunStart.getClassSchema(), Event.getClassSchema(), RunEnd.getClassSchema());

    private final Path file;
    private final String run;
    private final DataFileWriter<SpecificRecord> container = new DataFileWriter<>(RecordCodec.containerWriter(SCHEMA));
    private long events;

    private interface Step {
        void run() throws IOException;
    }

    public RecordingWriter(Path file, String run, RunSettings settings) {
        this.file = file;
        this.run = run;
        // No codec: floats hardly compress, and every Avro library reads a plain file.
        attempt(() -> container.create(SCHEMA, file.toFile()).append(new RunStart(run, settings, false)));
        flush();
    }

    /** Gives a closed recording other settings. Its start is a block of its own, so the others are copied as they are. */
    public static void replaceSettings(Path file, String run, RunSettings settings) {
        Path temporary = file.resolveSibling(file.getFileName() + ".part");
        try {
            try (DataFileStream<SpecificRecord> old =
                            new DataFileStream<>(Files.newInputStream(file), RecordCodec.containerReader(SCHEMA));
                    RecordingWriter copy = new RecordingWriter(temporary, run, settings)) {
                old.nextBlock();
                copy.container.appendAllFrom(old, false);
            }
            Files.move(temporary, file, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw new VnstreamException(
                    "cannot add the run's changes of conditions to " + file + ": " + e.getMessage(), e);
        }
    }

    public void write(Event event) {
        attempt(() -> container.append(event));
        events++;
    }

    /** Ends the present block, so that all that has been written outlives a crash of this process. */
    public void flush() {
        attempt(container::flush);
    }

    /** Marks the recording as whole. {@code failure} says why the run itself was not, if it was not. */
    public void end(@Nullable String failure) {
        attempt(() -> container.append(new RunEnd(run, events, failure)));
    }

    public long events() {
        return events;
    }

    @Override
    public void close() {
        attempt(container::close);
    }

    private void attempt(Step step) {
        try {
            step.run();
        } catch (IOException e) {
            throw new VnstreamException("cannot write " + file + ": " + e.getMessage(), e);
        }
    }
}
