package org.vnstream.processor.checks;

import java.util.List;
import java.util.Optional;
import org.vnstream.avro.AlertKind;
import org.vnstream.avro.Baseline;

/** A check that compares recent events with the baseline. To add one, list it in {@link ClassWatch}. */
interface BaselineCheck {
    AlertKind kind();

    /**
     * Looks at the recent events.
     *
     * @param spans the newest window alone, which shows a large fault at once, and pooled with those before it, which
     *     shows a small one
     * @return empty if the spans and the baseline have nothing to compare
     */
    Optional<Finding> examine(List<Baseline> spans, Baseline baseline);
}
