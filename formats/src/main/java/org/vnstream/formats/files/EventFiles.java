package org.vnstream.formats.files;

import java.io.File;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.Event;
import org.vnstream.formats.EventSource;
import org.vnstream.formats.binary.FileFault;
import org.vnstream.formats.files.text.Notes;
import org.vnstream.schemas.VnstreamException;

/** Event files in any mix of the supported formats, read one after another as a single source. */
public final class EventFiles implements EventSource {
    private final List<String> paths;
    private final Notes notes = new Notes();
    private final Formats formats;
    private long totalBytes;
    private boolean sizeKnown = true;
    private long finishedBytes;
    private final @Nullable String generatorFormat;
    private int index;
    private Formats.Opened current;

    // What the present file has given, and the counts before it.
    private long events;
    private boolean anyParticle;
    private boolean judged;
    private Map<String, Long> countsBefore = Map.of();

    private EventFiles(List<String> paths, ReadOptions options) {
        this.paths = List.copyOf(paths);
        formats = new Formats(options, notes);
        Formats trial = new Formats(options, new Notes());
        List<TreeEvents.NoTree> lacking = new ArrayList<>();
        for (String path : paths) {
            try {
                check(path, trial);
            } catch (TreeEvents.NoTree e) {
                lacking.add(e);
            }
        }
        if (lacking.size() == paths.size()) {
            throw lacking.get(0);
        }
        generatorFormat = trial.generatorFormat();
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

    /** Lines on a file's format and columns, what each is taken for, and the options that it still needs. */
    public static List<String> describe(String path, ReadOptions options) {
        Notes notes = new Notes();
        try (Formats.Opened opened = new Formats(options, notes).open(InputFile.open(path))) {
            List<String> lines = new ArrayList<>(opened.describe());
            notes.lines().forEach(note -> lines.add("Note: " + note));
            return lines;
        }
    }

    private void check(String path, Formats trial) {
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
                    try (Formats.Opened opened = trial.open(file)) {
                        opened.reader().check();
                    }
                }
            } catch (VnstreamException e) {
                if (!(e.getCause() instanceof FileFault)) {
                    throw e;
                }
            }
        }
    }

    private Formats.Opened openFile(String path) {
        return formats.open(InputFile.open(path));
    }

    @Override
    public @Nullable Event next() {
        Event event = nextOfFile();
        while (event == null && index + 1 < paths.size()) {
            countsBefore = notes.counts();
            finishedBytes += bytesRead();
            Formats.Opened following = openFile(paths.get(++index));
            current.close();
            current = following;
            events = 0;
            anyParticle = false;
            judged = false;
            event = nextOfFile();
        }
        return event;
    }

    private @Nullable Event nextOfFile() {
        Event event;
        try {
            event = judged ? null : current.reader().next();
        } catch (TreeEvents.NoTree e) {
            judged = true;
            notes.say(e.getMessage() + ". The file is left out");
            notes.count("ROOT files without the tree, left out");
            return null;
        }
        if (event != null) {
            events++;
            anyParticle |= !event.getPhi().isEmpty();
        } else if (!judged) {
            judged = true;
            if (!anyParticle) {
                notes.say(current.file().name() + " gave no particle. " + whyNone());
            }
        }
        return event;
    }

    private String whyNone() {
        List<String> counted = notes.counts().entrySet().stream()
                .filter(count -> !count.getValue().equals(countsBefore.get(count.getKey())))
                .map(Map.Entry::getKey)
                .toList();
        if (!counted.isEmpty()) {
            return "It has " + String.join("; ", counted);
        }
        return events == 0 ? "It has no events" : "All its events are empty";
    }

    /** A reader that skips about in its file knows best how far it is. */
    private long bytesRead() {
        OptionalDouble share = current.reader().progress();
        return share.isPresent()
                ? (long) (share.getAsDouble() * (double) new File(paths.get(index)).length())
                : current.file().bytesRead();
    }

    /** The name of a generator's format if a file is in one: their event planes are, as a rule, not random. */
    public @Nullable String generatorFormat() {
        return generatorFormat != null ? generatorFormat : formats.generatorFormat();
    }

    /** The place among the paths of the file that the latest event is from. */
    public int index() {
        return index;
    }

    /** The reader of the present file, which until the first event is read is the first file. */
    public EventSource reader() {
        return current.reader() instanceof RecordedEvents recorded ? recorded.recording() : current.reader();
    }

    /** What the user should be told of the files read so far, such as lines left out, each with its count. */
    public List<String> notes() {
        return notes.lines();
    }

    @Override
    public OptionalDouble progress() {
        return sizeKnown && totalBytes > 0
                ? OptionalDouble.of(Math.min(1, (double) (finishedBytes + bytesRead()) / totalBytes))
                : OptionalDouble.empty();
    }

    @Override
    public void close() {
        current.close();
    }
}
