package org.vnstream.sink.results;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.Axis;
import org.vnstream.avro.Estimate;
import org.vnstream.avro.HarmonicSummary;
import org.vnstream.avro.Histogram;
import org.vnstream.avro.Result;
import org.vnstream.avro.RunSettings;
import org.vnstream.avro.Summary;
import org.vnstream.avro.TestSummary;
import org.vnstream.avro.UnfoldedFlow;
import org.vnstream.monitor.quality.JudgedRun;
import org.vnstream.schemas.FixedFields;
import org.vnstream.sink.report.NamedTest;

/** Every number of a run as rows, which the table, the page and the submission for HEPData are all made of. */
public final class ResultRows {
    /**
     * What people are told of a quantity.
     *
     * @param title the heading that it stands under
     * @param label its name, in which "_n" stands for the harmonic
     * @param axis the title of its axis with the unit, or empty
     */
    record Caption(String title, String label, String axis) {}

    private static final String TESTS = "Tests";
    private static final String DISTRIBUTION = "Distribution of v_n";

    private final List<ResultRow> rows = new ArrayList<>();
    private final Map<String, Caption> captions = new LinkedHashMap<>();
    private final JudgedRun run;

    public ResultRows(JudgedRun run) {
        this.run = run;
        List<Summary> summaries = run.summaries();
        summaries.forEach(summary -> add("all", summary));
        summaries.stream().map(Summary::getGood).filter(Objects::nonNull).forEach(good -> add("good", good));
    }

    public List<ResultRow> all() {
        return rows;
    }

    /** Those of the sample that the run's flow is to be read from. */
    public List<ResultRow> leading() {
        String sample = run.leadsWithGood() ? "good" : "all";
        return rows.stream().filter(row -> row.sample().equals(sample)).toList();
    }

    /** By quantity. */
    Map<String, Caption> captions() {
        return captions;
    }

    private void add(String sample, Summary summary) {
        // A class's name has its edges, and the settings have them as numbers.
        RunSettings settings = run.summary().getSettings();
        List<Double> edges = settings == null || settings.getClasses() == null
                ? List.of()
                : settings.getClasses().getEdges();
        int index = Objects.requireNonNullElse(run.summary().getClasses(), List.<String>of())
                .indexOf(summary.getClass$());
        boolean isRange = index > 0 && index < edges.size();
        Scope scope = new Scope(
                sample, summary.getClass$(), isRange ? edges.get(index - 1) : null, isRange ? edges.get(index) : null);

        scope.value(
                "events.fitted",
                null,
                new Caption("Events", "fitted events", ""),
                (double) summary.getEvents().getFitted(),
                null);
        scope.value(
                "events.rejected",
                null,
                new Caption("Events", "rejected events", ""),
                (double) summary.getEvents().getRejected(),
                null);
        List<Result> results = FixedFields.results(summary);
        results.forEach(result -> scope.result(result, results));
        NamedTest.of(summary).forEach(scope::test);
        summary.getHarmonics().forEach(scope::distributions);
    }

    private static String quantityOf(Result result) {
        return result.getGroup().isEmpty() ? result.getName() : result.getGroup() + "." + result.getName();
    }

    /** The rows of one class in one sample. */
    private final class Scope {
        private final String sample;
        private final String className;
        private final @Nullable Double classLow;
        private final @Nullable Double classHigh;

        Scope(String sample, String className, @Nullable Double classLow, @Nullable Double classHigh) {
            this.sample = sample;
            this.className = className;
            this.classLow = classLow;
            this.classHigh = classHigh;
        }

        /** A series can have a second entry among the results, which says why some of its bins are empty. */
        void result(Result result, List<Result> results) {
            String quantity = quantityOf(result);
            Optional<Result> twin = results.stream()
                    .filter(other -> (other.getAbsent() == null) != (result.getAbsent() == null)
                            && other.getName().equals(result.getName())
                            && other.getGroup().equals(result.getGroup())
                            && Objects.equals(other.getN(), result.getN()))
                    .findFirst();
            if (result.getAbsent() != null) {
                if (twin.isEmpty()) {
                    captions.putIfAbsent(quantity, new Caption(result.getTitle(), result.getLabel(), ""));
                    row(quantity, result.getN(), "", null, null, null, null, result.getAbsent());
                }
            } else if (result.getAxes().isEmpty()) {
                value(
                        quantity,
                        result.getN(),
                        new Caption(result.getTitle(), result.getLabel(), ""),
                        result.getValues().get(0),
                        result.getErrors().get(0));
            } else if (result.getAxes().size() == 1) {
                series(result, twin.map(Result::getAbsent).orElse("The events give no value in this bin."));
            }
        }

        private void series(Result result, String whyEmpty) {
            Axis axis = result.getAxes().get(0);
            String quantity = quantityOf(result);
            // The factorisation has its harmonic in its heading, and pairs each bin only with those under it.
            boolean isPaired = result.getGroup().equals("factorisation");
            captions.put(
                    quantity,
                    isPaired
                            ? new Caption("Factorisation ratio", "r_n " + result.getLabel(), axis.getTitle())
                            : new Caption(result.getTitle(), result.getLabel(), axis.getTitle()));
            String name = axis.getTitle().replaceFirst(" \\(.*", "");
            List<Double> edges = axis.getEdges();
            int bins = isPaired
                    ? edges.indexOf(Double.valueOf(result.getName().replaceFirst("(?<=\\d)-.*", "")) + 0.0)
                    : result.getValues().size();
            for (int bin = 0; bin < bins; bin++) {
                row(
                        quantity,
                        result.getN(),
                        name,
                        edges.get(bin),
                        edges.get(bin + 1),
                        result.getValues().get(bin),
                        result.getErrors().get(bin),
                        whyEmpty);
            }
        }

        void test(NamedTest test) {
            TestSummary own = test.summary();
            Map<String, @Nullable Double> values = new LinkedHashMap<>();
            values.put("mean", own.getMean());
            values.put("variance", own.getVariance());
            values.put("dof", (double) own.getDof());
            values.put("rejectedFraction", own.getRejectedFraction());
            values.put("count", (double) own.getCount());
            values.forEach((name, value) -> value(
                    String.join(".", "tests", test.hypothesis(), test.name(), name),
                    null,
                    new Caption(TESTS, test.hypothesis() + ", " + test.name() + ": " + name, ""),
                    value,
                    null));
        }

        void distributions(HarmonicSummary harmonic) {
            int n = harmonic.getN();
            Histogram fitted = harmonic.getVHistogram();
            if (fitted != null) {
                equalBins(
                        "vHistogram.counts",
                        n,
                        "events by fitted v_n",
                        fitted.getLow(),
                        fitted.getHigh(),
                        fitted.getCounts());
                value(
                        "vHistogram.overflow",
                        n,
                        new Caption("Events", "events above the histogram of v_n", ""),
                        (double) fitted.getOverflow(),
                        null);
            }
            UnfoldedFlow unfolded = harmonic.getUnfolded();
            if (unfolded != null) {
                equalBins(
                        "unfolded.probabilities",
                        n,
                        "share of the events by true v_n",
                        unfolded.getLow(),
                        unfolded.getHigh(),
                        unfolded.getProbabilities());
                Estimate mean = unfolded.getMean();
                Estimate spread = unfolded.getSpread();
                value(
                        "unfolded.mean",
                        n,
                        new Caption(DISTRIBUTION, "mean of the true v_n", ""),
                        mean.getValue(),
                        mean.getError());
                value(
                        "unfolded.spread",
                        n,
                        new Caption(DISTRIBUTION, "spread of the true v_n", ""),
                        spread.getValue(),
                        spread.getError());
            }
        }

        private void equalBins(
                String quantity, int n, String label, double low, double high, List<? extends Number> values) {
            captions.put(quantity, new Caption(DISTRIBUTION, label, "v"));
            for (int bin = 0; bin < values.size(); bin++) {
                double from = low + (high - low) * bin / values.size();
                double to = low + (high - low) * (bin + 1) / values.size();
                row(quantity, n, "v", from, to, values.get(bin).doubleValue(), null, "");
            }
        }

        void value(
                String quantity, @Nullable Integer n, Caption caption, @Nullable Double value, @Nullable Double error) {
            captions.put(quantity, caption);
            row(quantity, n, "", null, null, value, error, "There are too few events.");
        }

        private void row(
                String quantity,
                @Nullable Integer n,
                String axis,
                @Nullable Double low,
                @Nullable Double high,
                @Nullable Double value,
                @Nullable Double error,
                String whyMissing) {
            rows.add(new ResultRow(
                    run.summary().getRun(),
                    sample,
                    className,
                    classLow,
                    classHigh,
                    quantity,
                    n,
                    axis,
                    low,
                    high,
                    value,
                    error,
                    value == null ? whyMissing : ""));
        }
    }
}
