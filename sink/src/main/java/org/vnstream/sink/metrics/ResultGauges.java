package org.vnstream.sink.metrics;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.MultiGauge;
import io.micrometer.core.instrument.Tags;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.Activity;
import org.vnstream.avro.Alert;
import org.vnstream.avro.AlertKind;
import org.vnstream.avro.CheckStatus;
import org.vnstream.avro.RunState;
import org.vnstream.avro.Summary;
import org.vnstream.avro.SummaryKind;
import org.vnstream.monitor.quality.RunQuality;
import org.vnstream.monitor.quality.RunVerdict;
import org.vnstream.sink.history.DamagedHistory;
import org.vnstream.sink.history.History;
import org.vnstream.sink.history.RecentRuns;
import org.vnstream.sink.history.WindowQuery;
import org.vnstream.sink.report.NamedTest;
import org.vnstream.sink.report.NamedValue;

/** The results of the busiest and the most recently active runs. The series of a run that drops out of those are removed. */
public final class ResultGauges {
    private static final int MAX_RUNS = 5;
    private static final int MAX_CLASSES = 20;

    /** The most series of the gauge of all results. Settings can ask for hundreds in each class and span of a run. */
    private static final int MAX_VALUES = 10_000;

    /** The results that also have a gauge of their own name. */
    private static final Map<String, Family> OWN_GAUGES = Map.of(
            "meanMultiplicity", Family.MULTIPLICITY_MEAN,
            "mean", Family.FLOW_MEAN,
            "variance", Family.FLOW_VARIANCE,
            "rms", Family.FLOW_RMS,
            "cumulant2", Family.FLOW_CUMULANT2,
            "cumulant4", Family.FLOW_CUMULANT4,
            "subevent", Family.FLOW_SUBEVENT);

    /** How far back to look for a closed window. */
    private static final int OPEN_WINDOWS = 8;

    private enum Family {
        RUN_STATE("1 for the state that the run is in, otherwise 0"),
        RUN_VERDICT("1 for the verdict that the run's quality ranges give, otherwise 0"),
        RUN_GOOD_RATIO("Share of the run's events that lie in good ranges"),
        RUN_BROKEN_FILES("Files of the run's producer that could not be read whole"),
        RUN_RANK("1 for the run that most deserves a look, 2 for the next, and so on"),
        RUN_EVENTS("Events of the run so far, by the status of their fit"),
        DATA_AGE_SECONDS("Time since the newest event in the results of an open run was sent"),
        RESULTS_OVERDUE_SECONDS(
                "The age of the data less what a long idle time allows, or the age of the results if that is more"),
        CHECK_VERDICT("On the newest window: 0 for not judged, 1 for good, 2 for alert"),
        ALERTS_FIRING("Alerts that are firing, in any run"),
        UNJUDGED_ALERTS_FIRING("Firing alerts that say that events are missing or not judged, and are not silenced"),
        RESULT_VALUE("A result that is one number, by its name"),
        RESULT_ERROR("Standard error of that result"),
        MULTIPLICITY_MEAN("Mean number of selected particles in a fitted event"),
        FLOW_MEAN("Mean of the fitted v_n"),
        FLOW_MEAN_ERROR("Standard error of that mean"),
        FLOW_VARIANCE("Sample variance of the fitted v_n"),
        FLOW_RMS("Root mean square of v_n with the noise of the fit taken out"),
        FLOW_CUMULANT2("v_n from the two-particle cumulant"),
        FLOW_CUMULANT4("v_n from the four-particle cumulant"),
        FLOW_SUBEVENT("v_n from the fits on the two sides of the gap"),
        TEST_MEAN("Mean of the test statistic"),
        TEST_VARIANCE("Sample variance of the test statistic"),
        TEST_REJECTED_RATIO("Share of the events with a p-value under 0.05");

        private final String description;

        Family(String description) {
            this.description = description;
        }
    }

    private final History history;
    private final RecentRuns recent;
    private final Map<Family, MultiGauge> gauges = new EnumMap<>(Family.class);
    private final Map<Family, List<MultiGauge.Row<?>>> rows = new EnumMap<>(Family.class);

    public ResultGauges(MeterRegistry registry, History history, RecentRuns recent) {
        this.history = history;
        this.recent = recent;
        for (Family family : Family.values()) {
            String name = "vnstream." + family.name().toLowerCase(Locale.ROOT).replace('_', '.');
            gauges.put(
                    family,
                    MultiGauge.builder(name).description(family.description).register(registry));
        }
    }

    /** Sets every gauge from the history. */
    public synchronized void refresh() {
        rows.clear();
        try {
            gather();
        } catch (DamagedHistory reportedByHealth) {
            // The scrape must succeed, since its gauge vnstream_healthy is how Prometheus learns of the damage.
            rows.clear();
        }
        gauges.forEach((family, gauge) -> gauge.register(rows.getOrDefault(family, List.of()), true));
    }

    private void gather() {
        List<Alert> firing = history.firing();
        for (AlertKind kind : AlertKind.values()) {
            put(
                    Family.ALERTS_FIRING,
                    Tags.of("kind", kind.name()),
                    firing.stream().filter(alert -> alert.getKind() == kind).count());
        }
        // The kind does not tell these alerts from those of the physics checks. Only the latter have a window's start.
        put(
                Family.UNJUDGED_ALERTS_FIRING,
                Tags.empty(),
                firing.stream()
                        .filter(alert -> alert.getStart() == null
                                && history.logbook().silence(alert).isEmpty())
                        .count());
        Map<String, Summary> runs = new LinkedHashMap<>();
        recent.busy().stream()
                .limit(MAX_RUNS)
                .forEach(run -> history.run(run, History.ALL).ifPresent(all -> runs.put(run, all)));
        history.activeRuns(Instant.EPOCH, MAX_RUNS).forEachRemaining(all -> runs.putIfAbsent(all.getRun(), all));
        int rank = 0;
        for (Summary all : runs.values()) {
            put(Family.RUN_RANK, Tags.of("run", all.getRun()), ++rank);
            putRun(all);
            putClass(all);
            history.otherClasses(all).stream().limit(MAX_CLASSES).forEach(this::putClass);
        }
    }

    private void putRun(Summary all) {
        Tags run = Tags.of("run", all.getRun());
        for (RunState state : RunState.values()) {
            put(Family.RUN_STATE, run.and("state", state.name()), all.getState() == state ? 1 : 0);
        }
        RunQuality quality = history.quality(all);
        for (RunVerdict verdict : RunVerdict.values()) {
            put(Family.RUN_VERDICT, run.and("verdict", verdict.name()), quality.verdict() == verdict ? 1 : 0);
        }
        put(Family.RUN_GOOD_RATIO, run, quality.goodShare());
        put(Family.RUN_BROKEN_FILES, run, Objects.requireNonNullElse(all.getBrokenFiles(), 0L));
        Activity activity = all.getActivity();
        if (activity != null && RunQuality.mayGoOn(all)) {
            double age = secondsSince(Objects.requireNonNullElse(activity.getLastSent(), activity.getFirstSent()));
            long allowedMs = all.getSettings() == null
                    ? 0
                    : Math.max(0, all.getSettings().getIdleMs() - RunQuality.USUAL_IDLE_MS);
            put(Family.DATA_AGE_SECONDS, run, age);
            put(
                    Family.RESULTS_OVERDUE_SECONDS,
                    run,
                    Math.max(age - (double) allowedMs / 1000, secondsSince(activity.getPublished())));
        }
    }

    private static double secondsSince(Instant time) {
        return (double) Math.max(0, Duration.between(time, Instant.now()).toMillis()) / 1000;
    }

    private void putClass(Summary summary) {
        Tags tags = Tags.of("run", summary.getRun(), "class", summary.getClass$());
        summary.getStatuses().forEach((status, count) -> put(Family.RUN_EVENTS, tags.and("status", status), count));
        for (CheckStatus check : Objects.requireNonNullElse(summary.getChecks(), List.<CheckStatus>of())) {
            int verdict = switch (check.getVerdict()) {
                case NOT_JUDGED -> 0;
                case GOOD -> 1;
                case ALERT -> 2;
            };
            put(Family.CHECK_VERDICT, tags.and("check", check.getKind().name()), verdict);
        }
        putPhysics(summary, tags);
        for (SummaryKind kind : List.of(SummaryKind.TUMBLING, SummaryKind.MOVING)) {
            List<Summary> newest = new ArrayList<>();
            history.windows(WindowQuery.last(summary.getRun(), summary.getClass$(), kind, OPEN_WINDOWS), newest::add);
            newest.stream()
                    .filter(window -> Boolean.TRUE.equals(window.getClosed()))
                    .reduce((earlier, later) -> later)
                    .ifPresent(window -> putPhysics(window, tags));
        }
    }

    private void putPhysics(Summary summary, Tags ofClass) {
        Tags span = ofClass.and("span", summary.getKind().name().toLowerCase(Locale.ROOT));
        for (NamedValue one : NamedValue.of(summary)) {
            // Every series of a gauge needs the same labels, and Prometheus takes an empty one for absent.
            Tags tags = span.and("harmonic", Objects.toString(one.n(), ""));
            if (rows.getOrDefault(Family.RESULT_VALUE, List.of()).size() < MAX_VALUES) {
                Tags named = tags.and("result", one.result());
                put(Family.RESULT_VALUE, named, one.value());
                put(Family.RESULT_ERROR, named, one.error());
            }
            Family own = OWN_GAUGES.get(one.result());
            if (own != null) {
                put(own, one.n() == null ? span : tags, one.value());
            }
            if (own == Family.FLOW_MEAN) {
                put(Family.FLOW_MEAN_ERROR, tags, one.error());
            }
        }
        for (NamedTest test : NamedTest.of(summary)) {
            Tags tags = span.and("hypothesis", test.hypothesis(), "test", test.name());
            put(Family.TEST_MEAN, tags, test.summary().getMean());
            put(Family.TEST_VARIANCE, tags, test.summary().getVariance());
            put(Family.TEST_REJECTED_RATIO, tags, test.summary().getRejectedFraction());
        }
    }

    private void put(Family family, Tags tags, @Nullable Number value) {
        if (value != null) {
            rows.computeIfAbsent(family, none -> new ArrayList<>()).add(MultiGauge.Row.of(tags, () -> value));
        }
    }
}
