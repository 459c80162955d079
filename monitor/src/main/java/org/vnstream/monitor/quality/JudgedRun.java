package org.vnstream.monitor.quality;

import java.util.List;
import java.util.stream.Stream;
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

    /** Its summaries of every event, "all" first. */
    public List<Summary> summaries() {
        return Stream.concat(Stream.of(summary), classes.stream()).toList();
    }

    /** The summaries that its flow is to be read from, "all" first: those of the good windows if others are bad. */
    public List<Summary> leading() {
        return leadsWithGood() ? summaries().stream().map(Summary::getGood).toList() : summaries();
    }

    /** The warnings of the leading summary of all classes, and then those of single classes. */
    public List<String> warnings() {
        List<String> known = leading().get(0).getWarnings();
        Stream<String> ofClasses = leading().stream()
                .flatMap(one -> one.getWarnings().stream()
                        .filter(warning -> !known.contains(warning))
                        .map(warning -> "Class " + one.getClass$() + ": " + warning));
        boolean byTrigger =
                summary.getSettings() != null && summary.getSettings().getTriggerClasses() != null;
        Stream<String> unseen = classes.stream()
                .filter(one -> byTrigger && RunQuality.eventsOf(one) == 0)
                .map(one -> "No event has the trigger " + one.getClass$()
                        + ". Its spelling and case must be those of the events.");
        return Stream.of(known.stream(), unseen, ofClasses)
                .flatMap(part -> part)
                .toList();
    }

    /** Whether the leading summaries hold events that the checks or people have ruled out. */
    public boolean showsBadData() {
        RunVerdict verdict = quality.verdict();
        return quality.flaggedOut()
                || verdict == RunVerdict.BAD
                || (verdict == RunVerdict.PARTLY_GOOD && !leadsWithGood())
                || summary.getWarnings().stream().anyMatch(warning -> warning.startsWith(RunWarnings.BAD_DATA));
    }

    /** Whether its flow is to be read from its good windows, because others are bad. */
    public boolean leadsWithGood() {
        return quality.verdict() == RunVerdict.PARTLY_GOOD
                && summary.getGood() != null
                && summary.getGood().getEvents().getFitted() > 0;
    }
}
