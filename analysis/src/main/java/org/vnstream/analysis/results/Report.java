package org.vnstream.analysis.results;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.vnstream.analysis.statistics.Measured;
import org.vnstream.avro.Estimate;
import org.vnstream.avro.HarmonicSummary;
import org.vnstream.avro.Result;
import org.vnstream.avro.Summary;
import org.vnstream.schemas.FixedFields;

/** A summary while the observables fill it. Every estimate goes {@link #under} a heading, as a named result. */
public final class Report {
    /** The reason for a value whose sums are empty. */
    public static final String TOO_FEW = "Too few events have the particles that it needs.";

    public final Summary summary = new Summary();
    public final boolean wholeRun;

    private final List<String> suspicions = new ArrayList<>();
    private boolean hasCause;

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
        FixedFields.add(summary, result);
    }

    /** The entry for order n, for its distributions and for reading what earlier observables have reported. */
    public HarmonicSummary harmonic(int n) {
        return FixedFields.harmonic(summary, n);
    }

    public void warn(String warning) {
        if (!summary.getWarnings().contains(warning)) {
            summary.getWarnings().add(warning);
        }
    }

    /** Warns of what may be behind an odd result, unless a {@linkplain #warnOfCause cause} is known that would explain it. */
    public void suspect(String warning) {
        suspicions.add(warning);
        if (!hasCause) {
            warn(warning);
        }
    }

    /** Warns of a fault that also shows as non-flow or as further harmonics, and so takes back what was suspected. */
    public void warnOfCause(String warning) {
        hasCause = true;
        summary.getWarnings().removeAll(suspicions);
        warn(warning);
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
    static @Nullable Double errorOf(double value, double error) {
        return Double.isFinite(value) ? finite(error) : null;
    }
}
