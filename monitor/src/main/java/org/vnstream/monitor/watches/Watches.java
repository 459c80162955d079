package org.vnstream.monitor.watches;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.vnstream.analysis.RunAnalysis;
import org.vnstream.analysis.detector.Conditions;
import org.vnstream.analysis.event.AnalysedEvent;
import org.vnstream.analysis.observables.Observable;
import org.vnstream.analysis.results.Report;
import org.vnstream.analysis.sums.ObservableSums;
import org.vnstream.analysis.sums.Sums;
import org.vnstream.avro.Baseline;
import org.vnstream.avro.Change;
import org.vnstream.avro.Estimate;
import org.vnstream.avro.EventStatus;
import org.vnstream.avro.RunSettings;
import org.vnstream.avro.Tolerance;
import org.vnstream.avro.Verdict;
import org.vnstream.estimator.Hypothesis;
import org.vnstream.schemas.VnstreamException;

/** What one run watches, with the analysis that keeps their sums beside those of the physics. For one thread. */
public final class Watches {
    /** A tolerance that nothing reaches. */
    public static final double NEVER = 1e9;

    private static final List<Verdict> VERDICTS = List.of(Verdict.NOT_JUDGED, Verdict.GOOD, Verdict.ALERT);

    private static final double LEAST_JUDGED = 0.95;

    /** The cells in which windows keep what each check found. They are stored, so add only at the end. */
    private static final List<String> NOTED = List.of(
            "invalid duplicatedEvents mix rate charge vertex pileUp map small duplicatedTracks pt multiplicity flow tests calibration"
                    .split(" "));

    private final List<Watch> all;
    private final DeclaredMaps declared;
    private final RunSettings settings;
    private final RunAnalysis analysis;
    private final Tally changes = notes("changes", 2);
    /**
     * Has a number for each of {@link #VERDICTS}. That of a window's verdict is the count of events that it was judged
     * on, and the others are 0. The count shows later how many events came after the verdict.
     */
    private final Tally verdicts = notes("verdict", VERDICTS.size());

    /** Throws a {@link VnstreamException} if a setting is invalid. */
    public Watches(RunSettings settings) {
        CalibrationWatch calibration = new CalibrationWatch(settings.getHarmonics());
        // Causes come before their consequences.
        all = List.of(
                new InvalidEvents(settings.getMaxRejectedFraction()),
                new DuplicatedEvents(),
                new Mix(this::classNames),
                new Rate(settings.getWindowMs()),
                new ChargeRatio(),
                new Vertex(),
                new PileUp(),
                new MapWatch(),
                calibration,
                new SmallEvents(),
                new DuplicatedTracks(),
                new MeanPt(),
                new Multiplicity(),
                new FlowWatch(settings.getHarmonics(), calibration),
                new TestStatistics(
                        settings.getNullFlow().isEmpty()
                                ? List.of(Hypothesis.ISOTROPY)
                                : List.of(Hypothesis.ISOTROPY, Hypothesis.REFERENCE)));
        this.settings = settings;
        declared = new DeclaredMaps(settings);
        given(change -> true).forEach(this::requireValid);
        Conditions.changes(settings).stream()
                .flatMap(change -> Objects.requireNonNullElse(change.getBaselineChecks(), List.<String>of()).stream())
                .filter(name -> !named("--new-baseline", name).spec().against().hasBaseline())
                .forEach(name -> {
                    throw new VnstreamException("the check " + name + " has no baseline");
                });
        analysis = RunAnalysis.of(settings, observables().toArray(Observable[]::new));
    }

    public RunSettings settings() {
        return settings;
    }

    private static Tally notes(String name, int size) {
        return new Tally(name, size) {
            @Override
            public void add(AnalysedEvent event, ObservableSums own) {}
        };
    }

    /** The settings' tolerances, and then those of some changes. */
    private Stream<Tolerance> given(Predicate<Change> applied) {
        return Stream.concat(
                Objects.requireNonNullElse(settings.getTolerances(), List.<Tolerance>of()).stream(),
                Conditions.changes(settings).stream()
                        .filter(applied)
                        .flatMap(change -> change.getTolerances().stream()));
    }

    private Watch named(String option, String name) {
        return all.stream()
                .filter(watch -> watch.spec().name().equals(name))
                .findFirst()
                .orElseThrow(() -> new VnstreamException(option + " names no check that there is. The checks are "
                        + all.stream().map(watch -> watch.spec().name()).collect(Collectors.joining(", "))));
    }

    /**
     * Refuses a tolerance for a warning that is above that for an alarm. Only new input is checked for this, because
     * stored runs may have such tolerances and must still open.
     */
    public static Tolerance requireOrdered(Tolerance given) {
        if (given.getWarning() > given.getAlarm() && given.getWarning() < NEVER) {
            throw new VnstreamException(
                    "the check " + given.getCheck()
                            + " would never warn, since its tolerance for a warning is above that for an alarm. Give the warning's first, or off");
        }
        return given;
    }

    private void requireValid(Tolerance given) {
        Watch named = named("--check", given.getCheck());
        if (!DoubleStream.of(given.getWarning(), given.getAlarm(), given.getDrift())
                .allMatch(value -> value > 0 && value <= NEVER)) {
            throw new VnstreamException("the tolerances of --check " + given.getCheck() + " must be above 0");
        }
        // A 5 that is meant as 5% would switch the check off unseen.
        if (named.spec().unit().isEmpty()
                && DoubleStream.of(given.getWarning(), given.getAlarm(), given.getDrift())
                        .anyMatch(value -> value >= 1 && value < NEVER)) {
            throw new VnstreamException(
                    "the tolerances of --check " + given.getCheck() + " are shares under 100%, such as 5%, or off");
        }
    }

    private List<String> classNames() {
        return analysis.classNames();
    }

    public RunAnalysis analysis() {
        return analysis;
    }

    /** The observables that keep the watches' sums, and what the checks note in a window. */
    public List<Observable> observables() {
        return Stream.concat(all.stream().flatMap(watch -> watch.observables().stream()), Stream.of(changes, verdicts))
                .toList();
    }

    /** Every watch, also those that are off. A cause comes before its consequences. */
    public List<Watch> all() {
        return all;
    }

    public DeclaredMaps declared() {
        return declared;
    }

    /**
     * A watch's tolerances under the changes that have these ids. Unless it has its own, {@code calibration} has those
     * of the flow.
     */
    public Tolerance tolerance(Watch watch, List<String> applied) {
        Tolerance usual = watch.spec().tolerance();
        if (watch instanceof CalibrationWatch) {
            Tolerance flow = tolerance(named("", FlowSquares.SPEC.name()), applied);
            boolean knowsPlane =
                    settings.getPlane() != null && settings.getPlane().isEmpty();
            if (knowsPlane || Math.min(flow.getWarning(), flow.getAlarm()) < NEVER) {
                usual = new Tolerance(
                        usual.getCheck(),
                        knowsPlane ? NEVER : flow.getWarning(),
                        knowsPlane ? NEVER : flow.getAlarm(),
                        NEVER);
            }
        }
        return given(change -> applied.contains(change.getId()))
                .filter(one -> one.getCheck().equals(watch.spec().name()))
                .reduce(usual, (earlier, later) -> later);
    }

    public boolean isOn(Watch watch, List<String> applied) {
        Tolerance own = tolerance(watch, applied);
        return Math.min(own.getDrift(), Math.min(own.getWarning(), own.getAlarm())) < NEVER;
    }

    public Watch.Window window(Sums sums) {
        long fitted = analysis.events(sums, EventStatus.OK) + analysis.events(sums, EventStatus.AT_BOUNDARY);
        return new Watch.Window(
                sums, fitted, analysis.events(sums, EventStatus.TOO_FEW_PARTICLES), analysis.events(sums) - fitted);
    }

    /** What lets a run with these totals serve as a reference. */
    public Map<String, List<Double>> referenceSums(Sums totals) {
        Map<String, List<Double>> sums = new TreeMap<>();
        for (Watch watch : all) {
            double[] vector =
                    !watch.spec().against().hasBaseline() || watch.spec().against() == Watch.Against.CLOCK
                            ? Vectors.NONE
                            : watch.observe(window(totals));
            if (vector.length > 0) {
                sums.put(watch.spec().name(), Arrays.stream(vector).boxed().toList());
            }
        }
        return sums;
    }

    /** Throws a {@link VnstreamException} unless a reference's sums are such as {@link #referenceSums} gives. */
    public void requireComparable(Baseline reference) {
        for (Watch watch : all) {
            List<Double> sums = reference.getSums() == null
                    ? null
                    : reference.getSums().get(watch.spec().name());
            double[] vector = sums == null
                    ? Vectors.NONE
                    : sums.stream().mapToDouble(Double::doubleValue).toArray();
            if (sums != null
                    && !(Arrays.stream(vector).allMatch(Double::isFinite)
                            && Vectors.at(vector, 0) > 0
                            && watch.isWellFormed(vector))) {
                throw new VnstreamException(
                        "the reference's sums of the check " + watch.spec().name() + " are damaged");
            }
        }
    }

    /** Keeps with a window what its judgement found, so that every revision of it can show that. */
    public void note(Sums window, Watch watch, Deviation change) {
        double[] cell = window.of(changes.layout).bin(NOTED.indexOf(watch.spec().name()));
        cell[0] = change.size();
        cell[1] = change.sigmas() > 0 ? Math.abs(change.size()) / change.sigmas() : Double.NaN;
    }

    public void note(Sums window, Verdict verdict) {
        Arrays.setAll(
                window.of(verdicts.layout).only(),
                place -> VERDICTS.get(place) == verdict ? Math.max(1.0, (double) analysis.events(window)) : 0);
    }

    /** Null for a window that has not been judged. */
    public @Nullable Verdict verdict(Sums window) {
        double[] cell = verdicts.cellOf(new Watch.Window(window, 0, 0, 0));
        return IntStream.range(0, cell.length)
                .filter(place -> cell[place] > 0)
                .mapToObj(place -> standing(VERDICTS.get(place), cell[place], analysis.events(window)))
                .findFirst()
                .orElse(null);
    }

    /** The verdict of a window that was judged on some of its events. With more than a few others it is no longer good. */
    public static Verdict standing(Verdict verdict, double judgedEvents, long events) {
        return verdict == Verdict.GOOD && judgedEvents < LEAST_JUDGED * (double) events ? Verdict.NOT_JUDGED : verdict;
    }

    /** What was noted, by the name of the check. Null for nothing. */
    public @Nullable Map<String, Estimate> changes(Sums window) {
        Map<String, Estimate> noted = new TreeMap<>();
        window.of(changes.layout).all().forEach((index, cell) -> {
            if (Double.isFinite(cell[0])) {
                noted.put(NOTED.get(index), Report.estimate(cell[0], cell[1]));
            }
        });
        return noted.isEmpty() ? null : noted;
    }
}
