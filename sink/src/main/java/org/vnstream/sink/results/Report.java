package org.vnstream.sink.results;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.vnstream.avro.RunState;
import org.vnstream.avro.Summary;
import org.vnstream.avro.SummaryKind;
import org.vnstream.monitor.quality.JudgedRun;
import org.vnstream.sink.history.History;
import org.vnstream.sink.history.WindowQuery;
import org.vnstream.sink.report.Series;
import org.vnstream.sink.report.SummaryJson;
import org.vnstream.sink.report.VerdictText;

/** All that goes into a run's report. */
public final class Report {
    final JudgedRun run;
    final ObjectNode json;
    final Series windows;
    final Origin origin;
    final ResultRows rows;
    final List<Comparison> compared = new ArrayList<>();
    private final List<String> comparisonWarnings = new ArrayList<>();

    /**
     * Gathers the parts.
     *
     * @param json the run's summary as it is served or printed
     * @param windows the tumbling windows of the class "all"
     */
    public Report(JudgedRun run, ObjectNode json, Series windows, Origin origin, List<Comparison> comparisons) {
        this.run = run;
        this.json = json;
        this.windows = windows;
        this.origin = origin;
        this.rows = new ResultRows(run);
        comparisons.forEach(this::compare);
    }

    private void compare(Comparison given) {
        String variable = Comparison.variableOf(json.path("settings"));
        String itsVariable = Comparison.variableOf(given.settings());
        // The distributions of v_n are not compared.
        List<ResultRow> points = given.rows().stream()
                .filter(row -> row.value() != null && !row.axis().equals("v"))
                .toList();
        Comparison placed =
                new Comparison(given.name(), given.settings(), points).placedAmong(rows.leading(), variable);
        compared.add(placed);
        List<String> differences = given.differences(json.path("settings"));
        if (!differences.isEmpty()) {
            comparisonWarnings.add(given.name() + " was analysed with other settings than this run: "
                    + String.join(", ", differences) + ".");
        }
        Set<ResultRow> drawn = new HashSet<>(placed.rows());
        List<String> left = points.stream()
                .filter(row -> !drawn.contains(row))
                .map(row -> Comparison.kindOf(row) + " in the class " + row.className())
                .toList();
        if (!left.isEmpty()) {
            comparisonWarnings.add(left.size() + " of the " + points.size() + " points of " + given.name()
                    + " are not drawn, since this run has no such quantity or class. The first is " + left.get(0) + "."
                    + (itsVariable == null || itsVariable.equals(variable)
                            ? " The page's table \"All values\" names the quantities, and most need their n."
                            : " Its classes are of " + itsVariable + "."));
        }
    }

    /** That of a run in a history, from its summary of the class "all". */
    public static Report of(History history, Summary run, Origin origin, List<Comparison> comparisons) {
        Series windows = Series.forReport();
        history.windows(WindowQuery.all(run.getRun(), History.ALL, SummaryKind.TUMBLING), windows::add);
        JudgedRun judged = history.judged(run);
        return new Report(judged, SummaryJson.of(judged, history.logbook()::annotated), windows, origin, comparisons);
    }

    /** Sentences on compared points that have no place in the figures, or that come from other settings. */
    public List<String> comparisonWarnings() {
        return comparisonWarnings;
    }

    /** What a reader must know before the numbers, beside the verdict. */
    List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        RunState state = run.summary().getState();
        if (state != RunState.COMPLETE) {
            warnings.add("The run is " + state + ", and not COMPLETE, so events may be missing.");
        }
        warnings.addAll(run.quality().notes());
        VerdictText.scope(run).ifPresent(warnings::add);
        warnings.addAll(run.warnings());
        origin.notes().forEach(note -> warnings.add("About the input: " + note));
        return warnings;
    }
}
