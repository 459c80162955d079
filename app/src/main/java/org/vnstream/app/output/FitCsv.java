package org.vnstream.app.output;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import org.vnstream.analysis.event.MleMod;
import org.vnstream.avro.Event;
import org.vnstream.avro.Fit;
import org.vnstream.avro.HarmonicFit;
import org.vnstream.avro.NullOutcomes;
import org.vnstream.avro.RunSettings;
import org.vnstream.avro.TestOutcome;

/** A row of CSV for each event, with every digit. What is absent is an empty cell. */
public final class FitCsv implements FitPrinter {
    static final List<String> MLE_MOD_FIELDS =
            List.of("product", "productError", "v2", "v2Error", "sigma2", "sigma2Error");

    private static final List<String> HARMONIC_COLUMNS =
            List.of("v%d", "v%d_error", "psi%d", "psi%d_error", "two_particle%d");
    private static final List<String> TESTS = List.of("wald", "likelihood_ratio", "score");

    private final PrintStream out;
    private final int harmonics;
    private final List<String> nulls;
    private final boolean withMleMod;
    private final StringBuilder row = new StringBuilder();

    public FitCsv(PrintStream out, RunSettings settings, boolean withMleMod) {
        this.out = out;
        this.harmonics = settings.getHarmonics().size();
        this.nulls = settings.getNullFlow().isEmpty()
                ? List.of("isotropy", "truth")
                : List.of("isotropy", "truth", "reference");
        this.withMleMod = withMleMod;
        StringJoiner header = new StringJoiner(",").add("event,status,multiplicity");
        settings.getHarmonics().forEach(n -> HARMONIC_COLUMNS.forEach(column -> header.add(column.formatted(n))));
        nulls.forEach(
                name -> TESTS.forEach(test -> header.add(name + "_" + test).add(name + "_" + test + "_p")));
        if (withMleMod) {
            MLE_MOD_FIELDS.forEach(field -> header.add("mle_mod_" + field.replace("Error", "_error")));
        }
        out.println(header.add("reason,time,centrality,impact_parameter,event_weight"));
    }

    /** In the order of {@link #MLE_MOD_FIELDS}. */
    static List<@Nullable Double> mleModValues(MleMod.Result result) {
        return Arrays.asList(
                result.product(),
                result.productError(),
                result.v2(),
                result.v2Error(),
                result.sigma2(),
                result.sigma2Error());
    }

    @Override
    public void print(Line line) {
        Fit fit = line.fit();
        row.setLength(0);
        row.append(fit.getEvent())
                .append(',')
                .append(fit.getStatus())
                .append(',')
                .append(fit.getMultiplicity());
        if (fit.getHarmonics() == null) {
            skip(harmonics * HARMONIC_COLUMNS.size() + nulls.size() * 2 * TESTS.size());
        } else {
            for (HarmonicFit harmonic : fit.getHarmonics()) {
                add(harmonic.getV());
                add(harmonic.getVError());
                add(harmonic.getPsi());
                add(harmonic.getPsiError());
                add(harmonic.getTwoParticle());
            }
            for (String name : nulls) {
                NullOutcomes tests = fit.getTests().getOrDefault(name, new NullOutcomes());
                addTest(tests.getWald());
                addTest(tests.getLikelihoodRatio());
                addTest(tests.getScore());
            }
        }
        if (line.mleMod() != null) {
            mleModValues(line.mleMod()).forEach(this::add);
        } else if (withMleMod) {
            skip(MLE_MOD_FIELDS.size());
        }
        // A reason is vnstream's own sentence, never the user's text, so it cannot start a formula.
        row.append(line.reason() == null ? "," : ",\"" + line.reason().replace("\"", "\"\"") + "\"");
        Event event = line.event();
        row.append(',').append(event.getTime() == null ? "" : event.getTime());
        add(event.getCentrality());
        add(event.getImpactParameter());
        add(event.getEventWeight());
        out.writeBytes(row.append('\n').toString().getBytes(StandardCharsets.UTF_8));
    }

    private void addTest(@Nullable TestOutcome test) {
        add(test == null ? null : test.getStatistic());
        add(test == null ? null : test.getPValue());
    }

    /** Java 17's own conversion of a double would cost as much as the fit. */
    private void add(@Nullable Double value) {
        row.append(',').append(value == null ? "" : NumberOutput.toString(value, true));
    }

    private void skip(int cells) {
        row.append(",".repeat(cells));
    }
}
