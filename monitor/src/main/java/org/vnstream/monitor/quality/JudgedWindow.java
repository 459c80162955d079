package org.vnstream.monitor.quality;

import java.util.Optional;
import org.vnstream.avro.Summary;
import org.vnstream.avro.SummaryKind;
import org.vnstream.avro.Verdict;

/** What the checks said of a tumbling window, over all classes. Its times are in ms. */
public record JudgedWindow(long startMs, long endMs, long events, Verdict verdict) {
    /** That of a published summary, if it is of a judged tumbling window of the class "all". */
    public static Optional<JudgedWindow> of(Summary summary) {
        if (summary.getVerdict() == null
                || summary.getKind() != SummaryKind.TUMBLING
                || !summary.getClass$().equals("all")) {
            return Optional.empty();
        }
        long events = RunQuality.eventsOf(summary);
        return Optional.of(new JudgedWindow(
                summary.getStart().toEpochMilli(), summary.getEnd().toEpochMilli(), events, summary.getVerdict()));
    }
}
