package org.vnstream.app.rig;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.vnstream.app.commands.Vnstream;
import org.vnstream.app.output.Console;
import org.vnstream.producer.publish.StopSignal;

/** A command line that has run in this process, with what it printed. */
public record Cli(int exitCode, String out, String err) {
    public static final Path ROOT = Path.of(System.getProperty("vnstream.root"));

    /** Each argument is given as its text; one that starts with "--" may hold more, after blanks. */
    public static Cli run(Object... args) {
        return run(new StopSignal(), args);
    }

    public static Cli run(StopSignal stop, Object... args) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        Console console = new Console(
                new PrintStream(out, false, StandardCharsets.UTF_8),
                new PrintStream(err, true, StandardCharsets.UTF_8),
                Console.ProgressStyle.NONE);
        int exitCode = Vnstream.execute(console, stop, words(args).toArray(String[]::new));
        return new Cli(exitCode, out.toString(StandardCharsets.UTF_8), err.toString(StandardCharsets.UTF_8));
    }

    static List<String> words(Object... args) {
        return Stream.of(args)
                .map(String::valueOf)
                .flatMap(text -> text.startsWith("--") ? Stream.of(text.split(" ")) : Stream.of(text))
                .toList();
    }

    public static JsonNode parse(String json) {
        try {
            return new ObjectMapper().readTree(json);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public Cli succeeded() {
        assertThat(exitCode).as(err).isZero();
        return this;
    }

    /** It must have exited so, with a message that holds the words and no stack trace. */
    public Cli failed(int expectedCode, String... words) {
        assertThat(err).contains(words).doesNotContain("\tat ", "Exception");
        assertThat(exitCode).as(err).isEqualTo(expectedCode);
        return this;
    }

    public JsonNode json() {
        return parse(out);
    }

    public List<JsonNode> jsonLines() {
        return out.lines().map(Cli::parse).toList();
    }
}
