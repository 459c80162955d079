package org.vnstream.monitor.quality;

import java.util.List;
import org.vnstream.avro.Alert;
import org.vnstream.avro.Summary;

/**
 * All that is reported of a run.
 *
 * @param summary of all classes, or of the one that was asked for
 * @param classes the summaries of the other classes
 * @param alerts resolved ones too
 */
public record JudgedRun(Summary summary, List<Summary> classes, List<Alert> alerts, RunQuality quality) {
    /** A run that nobody has flagged, from its summaries, "all" first, and its judged windows, oldest first. */
    public static JudgedRun of(List<Summary> summaries, List<JudgedWindow> windows, AlertLog log) {
        List<Alert> alerts = log.list();
        return new JudgedRun(
                summaries.get(0),
                summaries.subList(1, summaries.size()),
                alerts,
                RunQuality.of(summaries.get(0), windows, alerts, List.of()));
    }

    /** A run without judged windows. {@code reason} is a sentence that says why. */
    public static JudgedRun unjudged(List<Summary> summaries, String reason) {
        return new JudgedRun(
                summaries.get(0),
                summaries.subList(1, summaries.size()),
                List.of(),
                new RunQuality(List.of(), 0.0, false, List.of(reason)));
    }

    /** Whether its flow is to be read from its good windows, because others are bad. */
    public boolean leadsWithGood() {
        return quality.verdict() == RunVerdict.PARTLY_GOOD
                && summary.getGood() != null
                && summary.getGood().getEvents().getFitted() > 0;
    }
}
