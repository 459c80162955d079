package org.vnstream.app.commands;

import org.vnstream.app.output.Console;
import org.vnstream.producer.publish.StopSignal;

/** A command whose options have been parsed. To add one, list it in {@link Vnstream}. */
interface Action {
    /** Does the work. A failure is a {@link org.vnstream.schemas.VnstreamException}. */
    void run(Console console, StopSignal stop);
}
