package org.vnstream.analysis.results;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.vnstream.analysis.statistics.Measured;
import org.vnstream.avro.Estimate;
import org.vnstream.avro.HarmonicSummary;
import org.vnstream.avro.Result;
import org.vnstream.avro.Summary;

/** A summary while the observables fill it. A new result goes {@link #under} a heading, and needs no field. */
public final class Report {
    /** The reason for a value whose sums are empty. */
    public static final String TOO_FEW = "Too few events have the particles that it needs.";

    public final Summary summary = new Summary();
    public final boolean wholeRun;

    public Report(boolean wholeRun) {
        this.wholeRun = wholeRun;
        summary.setHarmonics(new ArrayList<>());
        summary.setStatuses(new LinkedHashMap<>());
        summary.setDroppedParticles(new LinkedHashMap<>());
        summary.setTests(new LinkedHashMap<>());
        summary.setProducts(new LinkedHashMap<>());
        summary.setWarnings(new ArrayList<>());
    }

    /** Where results go that are shown under this heading. */
    public Section under(String title) {
        return new Section(this, title, "", null);
    }

    void add(Result result) {
        if (summary.getResults() == null) {
            summary.setResults(new ArrayList<>());
        }
        summary.getResults().add(result);
    }

    /** The entry for order n, which is added if it is new. */
    public HarmonicSummary harmonic(int n) {
        List<HarmonicSummary> harmonics = summary.getHarmonics();
        for (HarmonicSummary harmonic : harmonics) {
            if (harmonic.getN() == n) {
                return harmonic;
            }
        }
        HarmonicSummary added = new HarmonicSummary();
        added.setN(n);
        harmonics.add(added);
        return added;
    }

    /** Adds a correlation between harmonics, unless its value is not a number. */
    public void correlation(String name, Measured value) {
        if (Double.isFinite(value.value())) {
            Map<String, Estimate> known = summary.getCorrelations();
            Map<String, Estimate> correlations = known == null ? new LinkedHashMap<>() : known;
            correlations.put(name, estimate(value));
            summary.setCorrelations(correlations);
        }
    }

    public void warn(String warning) {
        if (!summary.getWarnings().contains(warning)) {
            summary.getWarnings().add(warning);
        }
    }

    /**
     * Gives v_n = √square to a field of the summary and to that of its error, or says why there is none.
     *
     * @param name that of the field
     */
    public void root(
            int n,
            String name,
            String label,
            Measured square,
            Consumer<@Nullable Double> value,
            Consumer<@Nullable Double> error) {
        Measured root = square.root(2);
        value.accept(finite(root.value()));
        error.accept(errorOf(root.value(), root.error()));
        if (!Double.isFinite(root.value())) {
            under("Flow")
                    .of(n)
                    .missing(
                            name,
                            label,
                            square.value() < 0
                                    ? "Its square came out negative, as noise can make a small one."
                                    : TOO_FEW);
        }
    }

    public static Estimate estimate(Measured value) {
        return estimate(value.value(), value.error());
    }

    public static Estimate estimate(double value, double error) {
        return new Estimate(value, finite(error));
    }

    public static @Nullable Double finite(double value) {
        return Double.isFinite(value) ? value : null;
    }

    /** The error of a value, which is absent whenever the value is. */
    public static @Nullable Double errorOf(double value, double error) {
        return Double.isFinite(value) ? finite(error) : null;
    }
}
