package org.vnstream.app.output;

import java.io.PrintStream;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.vnstream.analysis.event.MleMod;
import org.vnstream.avro.Fit;
import org.vnstream.avro.HarmonicFit;
import org.vnstream.avro.NullOutcomes;
import org.vnstream.avro.RunSettings;
import org.vnstream.avro.TestOutcome;

/** A table for people: each v_n with its error and plane, and the likelihood-ratio test of isotropy. */
public final class FitTable implements FitPrinter {
    private final PrintStream out;

    public FitTable(PrintStream out, RunSettings settings, boolean withMleMod) {
        this.out = out;
        StringBuilder header = new StringBuilder(format("%7s  %-11s %6s", "event", "status", "M"));
        settings.getHarmonics().forEach(n -> header.append(format("  %-15s %6s", "v" + n, "psi" + n)));
        header.append(format("  %11s", "p(isotropy)"));
        out.println(withMleMod ? header.append("  MLE-mod") : header);
    }

    @Override
    public void print(Line line) {
        Fit fit = line.fit();
        StringBuilder row =
                new StringBuilder(format("%7d  %-11s %6d", fit.getEvent(), fit.getStatus(), fit.getMultiplicity()));
        if (fit.getHarmonics() != null) {
            for (HarmonicFit harmonic : fit.getHarmonics()) {
                row.append(format("  %.4f ± %.4f %6.3f", harmonic.getV(), harmonic.getVError(), harmonic.getPsi()));
            }
            TestOutcome test =
                    fit.getTests().getOrDefault("isotropy", new NullOutcomes()).getLikelihoodRatio();
            row.append(test == null ? format("  %11s", "-") : format("  %11.3g", test.getPValue()));
        }
        if (line.mleMod() != null) {
            row.append(mleMod(line.mleMod()));
        }
        out.println(line.reason() == null ? row : row.append("  ").append(line.reason()));
    }

    private static String mleMod(MleMod.Result result) {
        return result.v2() == null
                ? value("v2·exp(-2σ²)", result.product(), result.productError())
                : value("v2", result.v2(), result.v2Error()) + value("σ²", result.sigma2(), result.sigma2Error());
    }

    private static String value(String name, @Nullable Double value, @Nullable Double error) {
        return value == null || error == null ? "" : format("  %s = %.4f ± %.4f", name, value, error);
    }

    @SuppressWarnings("AnnotateFormatMethod")
    private static String format(String pattern, Object... values) {
        return String.format(Locale.ROOT, pattern, values);
    }
}
