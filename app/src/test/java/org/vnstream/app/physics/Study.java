package org.vnstream.app.physics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.vnstream.app.rig.Cli;
import org.vnstream.avro.Event;
import org.vnstream.formats.recording.RecordingWriter;
import org.vnstream.schemas.Defaults;

/** A simulated run in a file, and the command line's analyses of it. */
record Study(Path file) {
    static Study simulate(Path folder, String options) {
        Path file = folder.resolve(Integer.toHexString(options.hashCode()) + ".avro");
        Cli.run("simulate", options, "--output", file).succeeded();
        return new Study(file);
    }

    static Study of(Path file, Stream<Event> events) {
        try (RecordingWriter recording = new RecordingWriter(file, "study", Defaults.settings())) {
            events.forEachOrdered(recording::write);
            recording.end(null);
        }
        return new Study(file);
    }

    JsonNode analyse(String options) {
        return Cli.run("analyse", file, ("--json " + options).strip())
                .succeeded()
                .json();
    }

    /** The options that apply the table. */
    String calibrate(String options) {
        Path table = file.resolveSibling(Integer.toHexString(options.hashCode()) + ".csv");
        Cli.run("calibrate", file, ("--output " + table + " " + options).strip())
                .succeeded();
        return "--likelihood conditional --acceptance " + table;
    }

    static List<String> warnings(JsonNode summary) {
        return summary.path("warnings").valueStream().map(JsonNode::asText).toList();
    }

    /** The value at a path, which must be there. */
    static double value(JsonNode summary, String path) {
        assertThat(summary.at(path).isNumber())
                .as(path + " " + summary.at(path + "Absent"))
                .isTrue();
        return summary.at(path).asDouble();
    }

    /** It must lie within three of its errors of the truth, and the error must be small enough to mean something. */
    static void assertRight(JsonNode summary, String path, double truth, double largestError) {
        boolean named = summary.at(path + "Error").isNumber();
        double error = value(summary, named ? path + "Error" : path.replaceFirst("/\\w+$", "/error"));
        assertThat(error).as(path).isLessThan(largestError);
        assertThat(value(summary, path)).as(path).isCloseTo(truth, within(3 * error));
    }
}
