package org.vnstream.sink.results;

import java.util.List;
import java.util.Objects;

/**
 * What a report was made from.
 *
 * @param inputs the files, or a few words on where else the events came from
 * @param options those that were given, as lines of a settings file
 * @param notes what the reader of the files had to say, such as lines that it left out
 */
public record Origin(List<String> inputs, String options, List<String> notes) {
    /** The inputs of a run in a sink's history. */
    public static final String HISTORY = "The history of a sink";

    /** The release that is running, such as "vnstream 0.3.0". */
    public static String program() {
        return "vnstream "
                + Objects.requireNonNullElse(Origin.class.getPackage().getImplementationVersion(), "unpackaged");
    }
}
