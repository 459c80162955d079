package org.vnstream.sink.actions;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.vnstream.sink.history.LogEntry;

/**
 * One action that a person on shift can ask for, such as acknowledging an alert.
 *
 * @param fields those of its request, beside "by" and "note". With "run" among them it acts on a run, and needs a note
 * @param whyUnable why this sink cannot do it, if so
 * @param perform checks the request and acts on it, or throws a {@link Refusal}. It returns the entry for the logbook
 */
public record ShiftAction(
        String name,
        List<String> fields,
        Supplier<Optional<String>> whyUnable,
        Function<ActionRequest, LogEntry> perform) {
    /** One that needs only the history. */
    ShiftAction(String name, List<String> fields, Function<ActionRequest, LogEntry> perform) {
        this(name, fields, Optional::empty, perform);
    }
}
