package org.vnstream.monitor.quality;

import java.util.List;
import java.util.stream.Stream;
import org.vnstream.avro.Summary;

/** Warnings on a run as such, as that its input stopped short. Unlike those of its sums, they hold for its good windows too. */
public final class RunWarnings {
    /** How the warning begins that merged jobs had bad stretches, which their totals have no verdict to show. */
    public static final String BAD_DATA = "The totals hold bad data.";

    private RunWarnings() {}

    /** Puts them in front of the warnings of a run's summary, and of its {@code good} if it has that. */
    public static void add(Summary run, List<String> warnings) {
        run.setWarnings(
                Stream.concat(warnings.stream(), run.getWarnings().stream()).toList());
        if (run.getGood() != null) {
            add(run.getGood(), warnings);
        }
    }
}
