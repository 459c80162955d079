package org.vnstream.producer.files;

import java.io.File;
import java.util.Collections;
import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.Event;
import org.vnstream.producer.EventSource;
import org.vnstream.producer.files.Formats.Format;
import org.vnstream.producer.files.text.Notes;
import org.vnstream.schemas.VnstreamException;

/** Event files in any mix of the supported formats, read one after another as a single source. */
public final class EventFiles implements EventSource {
    private final List<String> paths;
    private final Notes notes = new Notes();
    private final Formats formats;
    private long totalBytes;
    private boolean sizeKnown = true;
    private long finishedBytes;
    private @Nullable String generatorFormat;
    private int index;
    private Open current;

    private record Open(InputFile file, EventSource reader) {
        void close() {
            reader.close();
            file.close();
        }
    }

    private EventFiles(List<String> paths, ReadOptions options) {
        this.paths = List.copyOf(paths);
        formats = new Formats(options, notes);
        paths.forEach(this::inspect);
        current = openFile(paths.get(0));
    }

    /**
     * Opens the files, "-" being standard input.
     *
     * @throws VnstreamException if one is missing, unreadable or of no known format. A pipe that does not come first
     *     is only judged when its turn comes.
     */
    public static EventFiles open(List<String> paths, ReadOptions options) {
        if (paths.isEmpty()) {
            throw new VnstreamException("no event file was named");
        }
        if (Collections.frequency(paths, InputFile.STANDARD_INPUT) > 1) {
            throw new VnstreamException("standard input (-) can be read only once");
        }
        return new EventFiles(paths, options);
    }

    private void inspect(String path) {
        if (path.equals(InputFile.STANDARD_INPUT)) {
            sizeKnown = false;
            return;
        }
        InputFile.requireReadable(path);
        File onDisk = new File(path);
        sizeKnown &= onDisk.isFile();
        if (onDisk.isFile()) {
            totalBytes += onDisk.length();
            try (InputFile file = InputFile.open(path)) {
                // A file that breaks off at once fails in its turn, after the events of those before it.
                if (file.isIntact()) {
                    recognise(file);
                }
            }
        }
    }

    private Format recognise(InputFile file) {
        Format format = formats.of(file);
        if (format.generator() && generatorFormat == null) {
            generatorFormat = format.name();
        }
        return format;
    }

    private Open openFile(String path) {
        InputFile file = InputFile.open(path);
        try {
            return new Open(file, recognise(file).reader().apply(file));
        } catch (RuntimeException e) {
            file.close();
            throw e;
        }
    }

    @Override
    public @Nullable Event next() {
        Event event = current.reader.next();
        while (event == null && index + 1 < paths.size()) {
            Open following = openFile(paths.get(++index));
            finishedBytes += current.file.bytesRead();
            current.close();
            current = following;
            event = current.reader.next();
        }
        return event;
    }

    /** The name of a generator's format if a file is in one: their event planes are, as a rule, not random. */
    public @Nullable String generatorFormat() {
        return generatorFormat;
    }

    /** The reader of the present file, which until the first event is read is the first file. */
    public EventSource reader() {
        return current.reader;
    }

    /** What the user should be told of the files read so far, such as lines left out, each with its count. */
    public List<String> notes() {
        return notes.lines();
    }

    @Override
    public OptionalDouble progress() {
        return sizeKnown && totalBytes > 0
                ? OptionalDouble.of(Math.min(1, (double) (finishedBytes + current.file.bytesRead()) / totalBytes))
                : OptionalDouble.empty();
    }

    @Override
    public void close() {
        current.close();
    }
}
