package org.vnstream.sink.report;

import static org.vnstream.sink.report.Text.format;
import static org.vnstream.sink.report.Text.measured;
import static org.vnstream.sink.report.Text.number;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.HarmonicSummary;
import org.vnstream.avro.NullSummary;
import org.vnstream.avro.Summary;
import org.vnstream.avro.TestSummary;
import org.vnstream.monitor.quality.JudgedRun;

/** A run's summary as text for one screen: the verdict, the warnings, and one table of v_n by class. */
public final class ShortReport {
    private static final int WIDTH = 110;
    private static final int MOST_ALERTS = 3;
    private static final int MOST_WARNINGS = 4;
    private static final int MOST_ROWS = 24;

    private final StringBuilder text = new StringBuilder();

    private ShortReport() {}

    /** Lines, each with its line break. */
    public static String render(JudgedRun run) {
        ShortReport report = new ShortReport();
        report.verdict(run);
        report.table(run.leading());
        return report.text.toString();
    }

    private void verdict(JudgedRun run) {
        Summary all = run.summary();
        line("", "Run " + all.getRun() + ": " + all.getState() + ", " + RunReport.events(all.getEvents()));
        line("Quality", VerdictText.verdict(run.quality()));
        run.quality().notes().forEach(note -> line(" ", note));
        VerdictText.scope(run).ifPresent(scope -> line(" ", scope));
        some(
                "Alert",
                VerdictText.alertRows(run).stream()
                        .map(row -> (row.get(0).equals("-") ? "" : row.get(0) + " to " + row.get(1) + ", ")
                                + row.get(2)
                                + (row.get(3).equals("all") ? "" : " in the class " + row.get(3))
                                + ": " + row.get(5))
                        .toList(),
                MOST_ALERTS);
        some("Warning", run.warnings(), MOST_WARNINGS);
        if (all.getEvents().getRejected() > 0) {
            line("Status", RunReport.nonZero(all.getStatuses()));
        }
        some(
                "Rejected",
                Objects.requireNonNullElse(all.getRejections(), Map.<String, Long>of()).entrySet().stream()
                        .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
                        .map(reason -> reason.getValue() + ": " + reason.getKey())
                        .toList(),
                1);
    }

    private void some(String heading, List<String> lines, int most) {
        lines.stream().limit(most).forEach(line -> line(heading, line));
        if (lines.size() > most) {
            line(" ", "--full shows " + (lines.size() - most) + " more.");
        }
    }

    /** Breaks the words into lines beside the heading, if there is one. */
    private void line(String heading, String words) {
        StringBuilder line = new StringBuilder(heading.isEmpty() ? "" : format("  %-9s", heading));
        int indent = line.length();
        for (String word : Text.inert(words).split(" ", -1)) {
            if (line.length() > indent && line.length() + word.length() > WIDTH) {
                text.append(line.toString().stripTrailing()).append('\n');
                line = new StringBuilder(" ".repeat(indent));
            }
            line.append(word).append(' ');
        }
        text.append(line.toString().stripTrailing()).append('\n');
    }

    private void table(List<Summary> classes) {
        Summary all = classes.get(0);
        if (all.getHarmonics().isEmpty()) {
            return;
        }
        // Across a gap there is less non-flow too.
        boolean gap = all.getHarmonics().stream().anyMatch(one -> one.getSubevent() != null);
        String hypothesis = all.getTests().containsKey("reference") ? "reference" : "isotropy";
        List<Integer> orders =
                all.getHarmonics().stream().map(HarmonicSummary::getN).toList();
        int room =
                classes.size() == 1 ? orders.size() : Math.max(1, (MOST_ROWS - orders.size()) / (classes.size() - 1));
        // Where not all fit, v2 and those after it come before v1.
        List<Integer> inClasses = orders.stream()
                .sorted(Comparator.comparing(n -> n == 1))
                .limit(room)
                .toList();

        List<List<String>> rows = new ArrayList<>();
        rows.add(List.of(
                "class", "events", "", "mean", "variance", gap ? "sub-events" : "v_n{2}", "Wald", "LR", "score"));
        rows.addAll(rows(all, orders, gap, hypothesis));
        classes.stream().skip(1).forEach(one -> rows.addAll(rows(one, inClasses, gap, hypothesis)));
        text.append('\n').append(Text.table(rows)).append('\n');

        line(
                "",
                "Noise biases the mean of the fitted v_n upward, and does not bias "
                        + rows.get(0).get(5) + "."
                        + (rows.stream().anyMatch(row -> row.get(5).equals("-"))
                                ? " A dash is a value that noise hides."
                                : ""));
        NamedTest.of(all).stream()
                .filter(test -> test.hypothesis().equals(hypothesis))
                .findFirst()
                .ifPresent(test -> line(
                        "",
                        "Wald, LR and score are the mean statistics of the tests of "
                                + (hypothesis.equals("isotropy") ? "no flow" : "the reference flow")
                                + ". If that null holds, they are "
                                + test.summary().getDof() + "."));
        line(
                "",
                (inClasses.size() < orders.size() ? "The classes have more harmonics. " : "")
                        + "--full prints every result, and --report DIR draws them.");
    }

    /** A row for each harmonic. The class's counts and tests, which are of all harmonics, stand in the first. */
    private static List<List<String>> rows(Summary summary, List<Integer> orders, boolean gap, String hypothesis) {
        NullSummary tests = summary.getTests().getOrDefault(hypothesis, new NullSummary());
        List<String> first =
                List.of(summary.getClass$(), Long.toString(summary.getEvents().getFitted()));
        List<String> last = List.of(mean(tests.getWald()), mean(tests.getLikelihoodRatio()), mean(tests.getScore()));
        List<List<String>> rows = new ArrayList<>();
        for (HarmonicSummary one : summary.getHarmonics()) {
            if (orders.contains(one.getN())) {
                List<String> flow = List.of(
                        "v" + one.getN(),
                        measured(one.getMean(), one.getMeanError()),
                        one.getVariance() == null ? "-" : format("%.2e", one.getVariance()),
                        gap
                                ? measured(one.getSubevent(), one.getSubeventError())
                                : measured(one.getCumulant2(), one.getCumulant2Error()));
                rows.add(
                        rows.isEmpty()
                                ? joined(first, flow, last)
                                : joined(List.of("", ""), flow, List.of("", "", "")));
            }
        }
        return rows.isEmpty() ? List.of(joined(first, List.of("", "-", "-", "-"), last)) : rows;
    }

    private static List<String> joined(List<String> first, List<String> flow, List<String> last) {
        return Stream.of(first, flow, last).flatMap(List::stream).toList();
    }

    private static String mean(@Nullable TestSummary test) {
        return number(test == null ? null : test.getMean());
    }
}
