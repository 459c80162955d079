package org.vnstream.sink;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.vnstream.avro.Activity;
import org.vnstream.avro.Alert;
import org.vnstream.avro.AlertKind;
import org.vnstream.avro.AlertState;
import org.vnstream.avro.Baseline;
import org.vnstream.avro.CheckStatus;
import org.vnstream.avro.EventStatus;
import org.vnstream.avro.Fit;
import org.vnstream.avro.HarmonicFit;
import org.vnstream.avro.HarmonicSummary;
import org.vnstream.avro.Moments;
import org.vnstream.avro.RunState;
import org.vnstream.avro.SampleEvent;
import org.vnstream.avro.SampleRole;
import org.vnstream.avro.Summary;
import org.vnstream.avro.SummaryKind;
import org.vnstream.avro.Verdict;
import org.vnstream.monitor.quality.AlertLog;
import org.vnstream.monitor.quality.JudgedRun;
import org.vnstream.schemas.Defaults;
import org.vnstream.schemas.RecordJson;

/** Records of the size and shape that the processor publishes, with every optional part filled. */
public final class Results {
    public static final long WINDOW_MS = 2000;

    private static final String HARMONIC = """
            {"n": %d, "mean": 0.03, "variance": 4e-4, "meanError": 0.002, "rms": 0.025, "rmsError": 0.002,
             "cumulant2": 0.026, "cumulant2Error": 0.002, "cumulant4": 0.024, "cumulant4Error": 0.004,
             "subevent": 0.023, "subeventError": 0.003, "resolution": 0.6, "resolutionError": 0.02,
             "vHistogram": {"low": 0, "high": 0.5, "counts": %2$s}, "psiHistogram": {"low": 0, "high": 3, "counts": %2$s},
             "byPt": [{"low": 0.2, "high": 1, "v": 0.02, "error": 0.001}, {"low": 1, "high": 3}],
             "byEta": [{"low": -2, "high": -1, "v": 0.02, "error": 0.001}],
             "unfolded": {"low": 0, "high": 0.1, "probabilities": [0.3, 0.7], "iterations": 12,
                          "mean": {"value": 0.022, "error": 0.001}, "spread": {"value": 0.011, "error": 0.001}}}
            """;
    private static final String TEST = """
            {"count": 98, "mean": 21.5, "variance": 70, "dof": 6, "rejectedFraction": 0.8,
             "pValueHistogram": {"low": 0, "high": 1, "counts": [80, 10, 5, 3]}}
            """;
    private static final Summary TEMPLATE =
            parse("""
            {"run": "", "class": "", "kind": "RUN", "revision": 0, "events": {"fitted": 98, "rejected": 2},
             "statuses": {"OK": 98, "TOO_FEW_PARTICLES": 2}, "meanMultiplicity": 1000, "droppedParticles": {"ptMin": 7},
             "harmonics": [%s, %s, %s], "tests": {"isotropy": {"wald": %4$s, "likelihoodRatio": %4$s, "score": %4$s}},
             "products": {"v2^2*v4": {"value": 8.1e-5, "error": 2e-6}},
             "correlations": {"SC(3,2)": {"value": -1.25e-7, "error": 3e-8}, "cos4(Psi4-Psi2)": {"value": 0.5}},
             "occupancy": {"histogram": {"low": 0, "high": 6.283185307179586, "counts": %5$s},
                           "share": %6$s, "shareVariance": %7$s, "nextCovariance": %7$s}}
            """.formatted(harmonic(2), harmonic(3), harmonic(4), TEST, bins(2700), bins(1.0 / 36), bins(3e-5)));

    private Results() {}

    private static String harmonic(int n) {
        return HARMONIC.formatted(n, Collections.nCopies(49, 2));
    }

    private static List<Number> bins(Number value) {
        return Collections.nCopies(36, value);
    }

    private static Summary parse(String json) {
        try {
            return RecordJson.fromJson(new ObjectMapper().readTree(json), Summary.class);
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Summary summary(String run, String className, SummaryKind kind, long revision, double v2) {
        Summary summary = Defaults.copyOf(TEMPLATE);
        summary.setRun(run);
        summary.setClass$(className);
        summary.setKind(kind);
        summary.setRevision(revision);
        HarmonicSummary elliptic = summary.getHarmonics().get(0);
        elliptic.setMean(v2);
        return summary;
    }

    /** The closed window with this index, from time 0. */
    public static Summary window(String run, String className, SummaryKind kind, int index, double v2) {
        Summary window = summary(run, className, kind, index + 1, v2);
        window.setStart(Instant.ofEpochMilli((index - (kind == SummaryKind.MOVING ? 5 : 0)) * WINDOW_MS));
        window.setEnd(Instant.ofEpochMilli((index + 1) * WINDOW_MS));
        window.setClosed(true);
        return window;
    }

    /** A healthy running run after so many windows. */
    public static Summary run(String run, String className, int windows, double v2) {
        Summary summary = summary(run, className, SummaryKind.RUN, windows, v2);
        summary.setState(RunState.RUNNING);
        summary.setStart(Instant.EPOCH);
        summary.setEnd(Instant.ofEpochMilli(windows * WINDOW_MS));
        summary.getEvents().setFitted(98L * windows);
        summary.getEvents().setRejected(2L * windows);
        summary.setStatuses(Map.of("OK", 98L * windows, "TOO_FEW_PARTICLES", 2L * windows));
        summary.setClasses(List.of("all", "0-10"));
        summary.setChecks(Stream.of(AlertKind.values())
                .map(kind -> new CheckStatus(kind, Verdict.GOOD, "As in the baseline."))
                .toList());
        Map<String, Moments> quantities = new HashMap<>(Map.of("v2", new Moments(980L, 0.08, 4e-4)));
        for (int bin = 0; bin < 36; bin++) {
            quantities.put("bin" + bin, new Moments(980L, 1.0 / 36, 3e-5));
        }
        summary.setBaseline(new Baseline(className, 980L, 20L, quantities));
        summary.setSettings(className.equals("all") ? Defaults.settings() : null);
        Instant now = Instant.now();
        summary.setActivity(
                new Activity(now.minusSeconds(9), now, now.minusMillis(200), now, 0.005 * windows, "vector"));
        return summary;
    }

    /** One round of publication: a window of each kind and class, then the run's summaries. */
    public static List<Summary> round(String run, int index, double v2) {
        List<Summary> summaries = new ArrayList<>();
        for (String className : List.of("0-10", "all")) {
            summaries.add(window(run, className, SummaryKind.TUMBLING, index, v2));
            summaries.add(window(run, className, SummaryKind.MOVING, index, v2));
        }
        summaries.add(run(run, "0-10", index + 1, v2));
        summaries.add(run(run, "all", index + 1, v2));
        return summaries;
    }

    public static Alert firing(String id, String run, String reason) {
        Instant since = Instant.now().minusSeconds(5);
        return new Alert(
                id,
                run,
                "all",
                AlertKind.ACCEPTANCE,
                AlertState.FIRING,
                reason,
                since,
                null,
                Instant.EPOCH,
                350.0,
                10.0);
    }

    /** An event that fits badly, with an empty sector. */
    public static SampleEvent sample(String run, long number) {
        Fit fit = Fit.newBuilder()
                .setRun(run)
                .setEvent(number)
                .setTime(Instant.EPOCH)
                .setStatus(EventStatus.OK)
                .setMultiplicity(3)
                .setHarmonics(List.of(new HarmonicFit(2, 0.0812, 1.0, 0.011, 0.1, null)))
                .build();
        return new SampleEvent(
                SampleRole.WORST,
                0.0,
                fit,
                List.of(2, 0, 1),
                List.of(1f, 1f, 1f),
                2.0,
                1,
                List.of(100, 900, 3000),
                List.of(-50, 0, 70));
    }

    /** A made-up run name with one event, as a confused producer leaves. */
    public static Summary junk(int number, RunState state) {
        Summary junk = run("junk" + number, "all", 1, 0.08);
        junk.setState(state);
        junk.getEvents().setFitted(1);
        junk.getEvents().setRejected(0);
        return junk;
    }

    public static Alert resolved(Alert firing) {
        Alert alert = Defaults.copyOf(firing);
        alert.setState(AlertState.RESOLVED);
        alert.setUntil(Instant.now());
        return alert;
    }

    /** A run of these summaries, "all" first, that has no judged window. */
    public static JudgedRun unflagged(Summary... summaries) {
        return JudgedRun.of(List.of(summaries), List.of(), new AlertLog());
    }
}
