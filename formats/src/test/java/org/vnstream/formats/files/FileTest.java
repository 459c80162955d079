package org.vnstream.formats.files;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.vnstream.avro.Event;
import org.vnstream.formats.columns.ColumnOptions;
import org.vnstream.schemas.VnstreamException;

/** Saves content as a file and reads it. */
abstract class FileTest {
    @TempDir
    Path folder;

    ReadOptions options = ReadOptions.defaults();

    /** What was delivered, and the message that ended it: empty if none did. */
    record Outcome(List<Event> events, String error, List<String> notes) {}

    Path save(String name, byte[] content) {
        try {
            Files.deleteIfExists(folder.resolve(name)); // overwriting makes some file systems flush
            return Files.write(folder.resolve(name), content);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    Path save(String text) {
        return save("input.dat", text.getBytes(StandardCharsets.UTF_8));
    }

    Outcome attempt(String text) {
        return attempt(List.of(save(text).toString()));
    }

    Outcome attempt(byte[] content) {
        return attempt(List.of(save("input.dat", content).toString()));
    }

    Outcome attempt(List<String> paths) {
        List<Event> events = new ArrayList<>();
        try (EventFiles source = EventFiles.open(paths, options)) {
            for (Event event = source.next(); event != null; event = source.next()) {
                events.add(event);
            }
            return new Outcome(events, "", source.notes());
        } catch (VnstreamException e) {
            return new Outcome(events, e.getMessage(), List.of());
        }
    }

    Outcome attempt(Path path) {
        return attempt(List.of(path.toString()));
    }

    void choose(List<String> columns, List<String> where, List<String> trees, List<String> friends) {
        options = options.with(ColumnOptions.parse(columns, where, List.of(), trees, friends));
    }

    static List<Float> floats(double... values) {
        return Arrays.stream(values).mapToObj(value -> (float) value).toList();
    }

    /** They must be the events of {@link Forest} with these numbers. */
    static void requireWritten(List<Event> events, IntStream numbers) {
        assertThat(events.stream()
                        .map(event -> List.of(event.getNumber(), event.getPhi(), event.getPt()))
                        .toList())
                .isEqualTo(numbers.mapToObj(n -> List.of((long) n, floats(Forest.phi(n)), floats(Forest.pt(n))))
                        .toList());
    }

    List<Event> read(String text) {
        return whole(attempt(text));
    }

    static List<Event> whole(Outcome outcome) {
        if (!outcome.error.isEmpty()) {
            throw new AssertionError(outcome.error);
        }
        return outcome.events;
    }
}
