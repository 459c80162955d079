package org.vnstream.sink;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.vnstream.avro.Alert;
import org.vnstream.avro.Change;
import org.vnstream.avro.Summary;
import org.vnstream.monitor.correction.Correction;
import org.vnstream.schemas.VnstreamException;

/**
 * What acts on a run through Kafka. Each method throws a {@link VnstreamException} with the cause if it refuses, and has
 * then changed nothing.
 */
public interface RunControl {
    /** Kafka failed while a valid record was being written. */
    final class Undelivered extends VnstreamException {
        public Undelivered(String message, Throwable cause) {
            super(message, cause);
        }
    }

    /** Why this process cannot write to the events topic. Empty if it can. */
    Optional<String> whyUnable();

    /**
     * Checks a change and sends it. Returns it as sent, with its id and the time at which it takes effect.
     *
     * @param draft its id is ignored, and its time is the earliest that is wanted
     * @param run the run's newest summary of the class "all"
     */
    Change change(Change draft, Summary run);

    /**
     * What corrects for the fault of an acceptance alert, as {@link Correction#of} finds it with the run's whole settings.
     * The caller fills in who and why.
     */
    Correction correction(Alert alert, List<Summary> windows, Instant until);

    /** Ends a run whose producer is gone. It becomes INCOMPLETE, with the reason as a warning. */
    void close(Summary run, String reason);
}
