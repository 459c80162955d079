package org.vnstream.analysis.results;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.Estimate;
import org.vnstream.avro.HarmonicSummary;
import org.vnstream.avro.Result;
import org.vnstream.avro.Summary;

/** A summary while the observables fill it. A new result goes {@link #under} a heading, and needs no field. */
public final class Report {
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
    public void correlation(String name, double value, double error) {
        if (Double.isFinite(value)) {
            Map<String, Estimate> known = summary.getCorrelations();
            Map<String, Estimate> correlations = known == null ? new LinkedHashMap<>() : known;
            correlations.put(name, estimate(value, error));
            summary.setCorrelations(correlations);
        }
    }

    public void warn(String warning) {
        if (!summary.getWarnings().contains(warning)) {
            summary.getWarnings().add(warning);
        }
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
