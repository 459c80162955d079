package org.vnstream.sink.report;

import static org.vnstream.sink.report.Text.format;
import static org.vnstream.sink.report.Text.measured;
import static org.vnstream.sink.report.Text.number;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.Activity;
import org.vnstream.avro.AlertLevel;
import org.vnstream.avro.CheckStatus;
import org.vnstream.avro.Estimate;
import org.vnstream.avro.EventCounts;
import org.vnstream.avro.FlowBin;
import org.vnstream.avro.HarmonicSummary;
import org.vnstream.avro.Summary;
import org.vnstream.avro.Verdict;
import org.vnstream.monitor.quality.JudgedRun;
import org.vnstream.schemas.CollisionTimes;

/** A run's summary as text, with every table. A section with nothing to show is left out. */
public final class RunReport {
    private static final int WARM_EVENTS = 100_000;

    private final StringBuilder text = new StringBuilder();
    private final JudgedRun run;

    /** The summaries that the tables are of: the run's own, or those of its good windows. */
    private final Summary all;

    private final List<Summary> classes;

    private RunReport(JudgedRun run) {
        this.run = run;
        this.all = run.leading().get(0);
        this.classes = run.leading().stream().skip(1).toList();
    }

    /** Lines, each with its line break. */
    public static String render(JudgedRun run) {
        RunReport report = new RunReport(run);
        Summary all = report.all;
        report.counts(run.summary());
        VerdictText.print(run, report::section);
        VerdictText.scope(run)
                .ifPresent(scope -> report.text.append('\n').append(scope).append('\n'));
        report.flow();
        report.bins("Flow by pt", "GeV", HarmonicSummary::getByPt);
        report.bins("Flow by eta", "eta", HarmonicSummary::getByEta);
        report.classes();
        report.tests();
        report.estimates("Means of products of the fitted v_n", all.getProducts());
        report.estimates("Correlations between harmonics", all.getCorrelations());
        report.correlationsByClass();
        ResultTables.print(all, report.classes, report::section);
        if (run.leadsWithGood()) {
            report.estimators("Flow of all events, the bad ones included", run.summary());
        }
        report.checks();
        report.warnings();
        return report.text.toString();
    }

    private void counts(Summary all) {
        text.append("Run ")
                .append(Text.inert(all.getRun()))
                .append(": ")
                .append(all.getState())
                .append('\n');
        fact("Quality", VerdictText.verdict(run.quality()));
        run.quality().notes().forEach(note -> fact("", note));
        EventCounts events = all.getEvents();
        fact("Events", events(events));
        fact("By status", nonZero(all.getStatuses()));
        if (all.getMeanMultiplicity() != null) {
            fact("Multiplicity", format("%.1f on average", all.getMeanMultiplicity()));
        }
        fact("Particles cut", nonZero(all.getDroppedParticles()));
        if (all.getSettings() != null && events.getFitted() > 0) {
            fact("Weighting", Weighting.of(all.getSettings()));
        }
        if (all.getRefusedRecords() != null) {
            fact("Other records", all.getRefusedRecords() + " refused; the topic rejected has them");
        }
        if (all.getRejections() != null) {
            new TreeMap<>(all.getRejections()).forEach((reason, count) -> fact("Rejected", count + ": " + reason));
        }
        if (all.getMissedVerdict() != null) {
            fact("Not judged", all.getMissedVerdict() + " came after their window's verdict");
        }
        if (all.getStart() != null && all.getEnd() != null) {
            fact("Windows", CollisionTimes.brief(all.getStart()) + " to " + CollisionTimes.brief(all.getEnd()));
        }
        Activity activity = all.getActivity();
        if (activity != null && activity.getKernel() != null && events.getFitted() > 0) {
            double micros = 1e6 * activity.getFitSeconds() / (events.getFitted() + events.getRejected());
            // In a short run the time is that of the JVM warming up.
            fact(
                    "Kernel",
                    activity.getKernel()
                            + (events.getFitted() < WARM_EVENTS ? "" : format(", %.0f us an event", micros)));
        }
    }

    static String events(EventCounts events) {
        return (events.getSent() == null ? "" : events.getSent() + " sent, ") + events.getFitted() + " fitted, "
                + events.getRejected() + " rejected"
                + (events.getLate() == null ? "" : ", " + events.getLate() + " late");
    }

    private void fact(String name, String value) {
        if (!value.isEmpty()) {
            text.append(format("  %-14s %s", name, Text.inert(value))).append('\n');
        }
    }

    static String nonZero(Map<String, Long> counts) {
        return new TreeMap<>(counts)
                .entrySet().stream()
                        .filter(entry -> entry.getValue() > 0)
                        .map(entry -> entry.getKey() + " " + entry.getValue())
                        .collect(Collectors.joining(", "));
    }

    private void estimators(String title, Summary summary) {
        section(
                title,
                List.of("", "mean", "variance", "rms", "v_n{2}", "v_n{4}"),
                summary.getHarmonics().stream()
                        .map(h -> List.of(
                                "v" + h.getN(),
                                measured(h.getMean(), h.getMeanError()),
                                h.getVariance() == null ? "-" : format("%.4e", h.getVariance()),
                                measured(h.getRms(), h.getRmsError()),
                                measured(h.getCumulant2(), h.getCumulant2Error()),
                                measured(h.getCumulant4(), h.getCumulant4Error()))));
    }

    private void flow() {
        List<HarmonicSummary> harmonics = all.getHarmonics();
        estimators("Flow (noise biases the mean of the fitted v_n upward; rms has it taken out)", all);
        Long skipped = all.getSubeventSkipped();
        section(
                "Sub-events"
                        + (skipped == null || skipped == 0
                                ? ""
                                : " (" + skipped + " events left out: a side is empty)"),
                List.of("", "v_n", "plane resolution"),
                harmonics.stream()
                        .filter(h -> h.getSubevent() != null || h.getResolution() != null)
                        .map(h -> List.of(
                                "v" + h.getN(),
                                measured(h.getSubevent(), h.getSubeventError()),
                                measured(h.getResolution(), h.getResolutionError()))));
        section(
                "Distribution of the true v_n, unfolded",
                List.of("", "mean", "spread", "raw spread", "iterations"),
                harmonics.stream()
                        .filter(h -> h.getUnfolded() != null)
                        .map(h -> List.of(
                                "v" + h.getN(),
                                estimate(h.getUnfolded().getMean()),
                                estimate(h.getUnfolded().getSpread()),
                                number(h.getVariance() == null ? null : Math.sqrt(h.getVariance())),
                                Integer.toString(h.getUnfolded().getIterations()))));
    }

    private void bins(String title, String unit, Function<HarmonicSummary, @Nullable List<FlowBin>> binsOf) {
        List<HarmonicSummary> harmonics =
                all.getHarmonics().stream().filter(h -> binsOf.apply(h) != null).toList();
        List<List<FlowBin>> columns = harmonics.stream()
                .map(h -> Objects.requireNonNull(binsOf.apply(h)))
                .toList();
        section(
                title,
                row(List.of(unit), harmonics.stream().map(h -> "v" + h.getN())),
                IntStream.range(0, columns.isEmpty() ? 0 : columns.get(0).size())
                        .mapToObj(i -> row(
                                List.of(columns.get(0).get(i).getLow() + " to "
                                        + columns.get(0).get(i).getHigh()),
                                columns.stream()
                                        .map(bins -> measured(
                                                bins.get(i).getV(), bins.get(i).getError())))));
    }

    private void classes() {
        byClass("Mean of the fitted v_n by class", h -> measured(h.getMean(), h.getMeanError()));
        byClass("Noise-corrected rms by class", h -> measured(h.getRms(), h.getRmsError()));
        byClass("v_n{2} by class", h -> measured(h.getCumulant2(), h.getCumulant2Error()));
        byClass("v_n{4} by class", h -> measured(h.getCumulant4(), h.getCumulant4Error()));
        if (all.getHarmonics().stream().anyMatch(h -> h.getSubevent() != null)) {
            byClass("Sub-event v_n by class", h -> measured(h.getSubevent(), h.getSubeventError()));
        }
    }

    private void byClass(String title, Function<HarmonicSummary, String> cell) {
        int count = all.getHarmonics().size();
        section(
                title,
                row(
                        List.of("class", "fitted", "rejected", "mean M"),
                        all.getHarmonics().stream().map(h -> "v" + h.getN())),
                classes.stream()
                        .map(one -> row(
                                List.of(
                                        one.getClass$(),
                                        Long.toString(one.getEvents().getFitted()),
                                        Long.toString(one.getEvents().getRejected()),
                                        number(one.getMeanMultiplicity())),
                                IntStream.range(0, count)
                                        .mapToObj(i -> i < one.getHarmonics().size()
                                                ? cell.apply(one.getHarmonics().get(i))
                                                : "-"))));
    }

    private void tests() {
        section(
                "Tests (under a true null the mean is dof, and 5% are rejected)",
                List.of("null", "test", "events", "dof", "mean", "variance", "p < 0.05"),
                NamedTest.of(all).stream()
                        .map(test -> List.of(
                                test.hypothesis(),
                                test.name(),
                                Long.toString(test.summary().getCount()),
                                Integer.toString(test.summary().getDof()),
                                number(test.summary().getMean()),
                                number(test.summary().getVariance()),
                                Text.percent(test.summary().getRejectedFraction()))));
    }

    private void estimates(String title, @Nullable Map<String, Estimate> estimates) {
        if (estimates != null && !estimates.isEmpty()) {
            section(
                    title,
                    List.of("quantity", "value"),
                    new TreeMap<>(estimates)
                            .entrySet().stream().map(entry -> List.of(entry.getKey(), estimate(entry.getValue()))));
        }
    }

    private void correlationsByClass() {
        List<String> names = all.getCorrelations() == null
                ? List.of()
                : all.getCorrelations().keySet().stream().sorted().toList();
        section(
                "Correlations by class",
                row(List.of("class"), names.stream()),
                classes.stream()
                        .filter(one -> one.getCorrelations() != null)
                        .map(one -> row(
                                List.of(one.getClass$()),
                                names.stream()
                                        .map(one.getCorrelations()::get)
                                        .map(value -> value == null ? "-" : estimate(value)))));
    }

    /** They speak of the last window alone, so one that is good says nothing of the run, and is left out. */
    private void checks() {
        section(
                "Checks that were not good at the end",
                List.of("check", "class", "verdict", "reason"),
                run.summaries().stream()
                        .flatMap(one -> Objects.requireNonNullElse(one.getChecks(), List.<CheckStatus>of()).stream()
                                .filter(check -> check.getVerdict() == Verdict.ALERT
                                        || (one.getClass$().equals(all.getClass$())
                                                && check.getVerdict() == Verdict.NOT_JUDGED))
                                .map(check -> List.of(
                                        check.getKind().name(),
                                        one.getClass$(),
                                        check.getLevel() == AlertLevel.WARNING && check.getVerdict() == Verdict.ALERT
                                                ? "ALERT (warning)"
                                                : check.getVerdict().name(),
                                        check.getReason()))));
    }

    private void warnings() {
        List<String> lines = run.warnings();
        text.append(lines.isEmpty() ? "" : "\nWarnings\n");
        lines.forEach(line -> text.append("  ").append(Text.inert(line)).append('\n'));
    }

    private void section(String title, List<String> header, Stream<List<String>> body) {
        List<List<String>> rows = Stream.concat(Stream.of(header), body).toList();
        if (rows.size() > 1) {
            text.append('\n').append(title).append('\n').append(Text.table(rows));
        }
    }

    private static List<String> row(List<String> first, Stream<String> rest) {
        return Stream.concat(first.stream(), rest).toList();
    }

    private static String estimate(Estimate estimate) {
        return measured(estimate.getValue(), estimate.getError());
    }
}
