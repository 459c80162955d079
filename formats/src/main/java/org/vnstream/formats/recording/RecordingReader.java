package org.vnstream.formats.recording;

import java.io.IOException;
import java.io.InputStream;
import org.apache.avro.file.DataFileStream;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.Event;
import org.vnstream.avro.RunEnd;
import org.vnstream.avro.RunSettings;
import org.vnstream.avro.RunStart;
import org.vnstream.formats.EventSource;
import org.vnstream.schemas.RecordCodec;
import org.vnstream.schemas.VnstreamException;

/** Reads a recording. One that was cut off gives the events of its whole blocks, and then fails. */
public final class RecordingReader implements EventSource {
    /** How every Avro container file starts. */
    public static final String MAGIC = "Obj\1";

    private final String name;
    private final DataFileStream<SpecificRecord> container;
    private final RunSettings settings;
    private long events;
    private boolean ended;

    private interface Step<T> {
        T run() throws IOException;
    }

    /** Reads from a stream that the caller closes. {@code name} is for messages. */
    public RecordingReader(InputStream in, String name) {
        this.name = name;
        this.container = attempt(() -> new DataFileStream<>(in, RecordCodec.containerReader(RecordingWriter.SCHEMA)));
        if (!(nextRecord() instanceof RunStart start)) {
            throw fault("it does not begin with a run's start");
        }
        this.settings = start.getSettings();
    }

    /** The settings that the run was taken with. */
    public RunSettings settings() {
        return settings;
    }

    @Override
    public @Nullable Event next() {
        if (ended) {
            return null;
        }
        SpecificRecord record = nextRecord();
        if (record instanceof Event event) {
            events++;
            return event;
        }
        if (!(record instanceof RunEnd end)) {
            throw fault("it holds a second start");
        }
        if (end.getSent() != events) {
            throw fault("its end says that it holds " + end.getSent() + " events");
        }
        if (end.getFailure() != null) {
            throw fault("the run that it holds was incomplete: " + end.getFailure());
        }
        if (attempt(container::hasNext)) {
            throw fault("more follows its end");
        }
        ended = true;
        return null;
    }

    private SpecificRecord nextRecord() {
        // Avro takes a block that is cut off for the end of the file, so only the run's end shows that it is whole.
        if (!attempt(container::hasNext)) {
            throw fault("the recording is cut off");
        }
        return attempt(container::next);
    }

    private <T> T attempt(Step<T> step) {
        try {
            return step.run();
        } catch (VnstreamException e) {
            throw fault(String.valueOf(e.getMessage()));
        } catch (IOException | RuntimeException e) {
            throw fault("the recording is damaged or cut off ("
                    + (e.getMessage() == null ? "it ends early" : e.getMessage()) + ")");
        } catch (OutOfMemoryError e) {
            // Avro allocates whatever size a block claims. That one allocation failed, and nothing else is affected.
            throw fault("the recording is damaged (a block claims more bytes than fit in memory)");
        }
    }

    private VnstreamException fault(String cause) {
        return new VnstreamException(name + ", after " + events + " events: " + cause);
    }
}
