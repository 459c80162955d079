package org.vnstream.app.output;

import org.jspecify.annotations.Nullable;
import org.vnstream.analysis.event.MleMod;
import org.vnstream.avro.Event;
import org.vnstream.avro.Fit;

/** Prints the results of {@code fit}, a line for each event. Any heading is printed when the printer is made. */
public interface FitPrinter {
    /**
     * One event's result.
     *
     * @param reason why the event is invalid, if it is
     */
    record Line(
            Event event,
            Fit fit,
            MleMod.@Nullable Result mleMod,
            @Nullable String reason) {}

    void print(Line line);
}
