package org.vnstream.app.options;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.vnstream.analysis.RunAnalysis;
import org.vnstream.avro.Baseline;
import org.vnstream.avro.ClassSpec;
import org.vnstream.avro.ClassVariable;
import org.vnstream.avro.RunSettings;
import org.vnstream.monitor.RunPlan;
import org.vnstream.schemas.Defaults;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Every setting of a run: the fit, and what is done over many events. One that is not given stays as it is. */
public final class RunOptions {
    private static final String NONE = "none";
    private static final String TRIGGER = "trigger:";

    @Mixin
    private FitOptions fit;

    @Option(
            names = "--eta-gap",
            paramLabel = "WIDTH|none",
            order = Groups.OBSERVABLES,
            description =
                    "Also correlate the two sides of a gap of this width around eta = 0, which suppresses non-flow.")
    private @Nullable String etaGap;

    @Option(
            names = "--pt-bins",
            paramLabel = "EDGE,...|none",
            order = Groups.OBSERVABLES,
            description = "Measure v_n in these bins of pt, in GeV.")
    private @Nullable String ptBins;

    @Option(
            names = "--eta-bins",
            paramLabel = "EDGE,...|none",
            order = Groups.OBSERVABLES,
            description = "Measure v_n in these bins of eta.")
    private @Nullable String etaBins;

    @Option(
            names = "--unfold",
            negatable = true,
            order = Groups.OBSERVABLES,
            description = "Unfold the distribution of the true v_n.")
    private @Nullable Boolean unfold;

    @Option(
            names = "--symmetric-cumulants",
            negatable = true,
            order = Groups.OBSERVABLES,
            description = "Measure SC(3,2) and SC(4,2), also normalised.")
    private @Nullable Boolean symmetricCumulants;

    @Option(
            names = "--products",
            split = ",",
            paramLabel = "PRODUCT",
            order = Groups.OBSERVABLES,
            description = "Products to average besides the paper's six, such as 'v3^2*v4'.")
    private @Nullable List<String> products;

    @Option(
            names = "--factorisation",
            negatable = true,
            order = Groups.OBSERVABLES,
            description = "Measure the factorisation ratio r_n between the --pt-bins.")
    private @Nullable Boolean factorisation;

    @Option(
            names = "--pooled-cumulants",
            negatable = true,
            order = Groups.OBSERVABLES,
            description =
                    "Take cumulants over a whole class at once, and not in narrow bins. In a wide class that fakes a signal.")
    private @Nullable Boolean pooledCumulants;

    @Option(
            names = "--event-weights",
            negatable = true,
            order = Groups.OBSERVABLES,
            description = "Let each event count by its event_weight.")
    private @Nullable Boolean eventWeights;

    @Mixin
    private RegionOptions regions;

    @Option(
            names = "--classes",
            paramLabel = "BY:EDGE,...|none",
            order = Groups.WINDOWS,
            description =
                    "Event classes by multiplicity, centrality, impact, trigger or a region's multiplicity, such as multiplicity:0,500,2000 or trigger:central,mb.")
    private @Nullable String classes;

    @Option(
            names = "--window",
            paramLabel = "DURATION",
            order = Groups.WINDOWS,
            description = "Length of a window, in collision time. Default: 10s, or 2s for demo.")
    private @Nullable Duration window;

    @Option(
            names = "--moving-windows",
            paramLabel = "N",
            order = Groups.WINDOWS,
            description = "Windows in the moving window. Default: 6.")
    private @Nullable Integer movingWindows;

    @Option(
            names = "--retained-windows",
            paramLabel = "N",
            order = Groups.WINDOWS,
            description = "How many closed windows a late event can still revise. Default: 360.")
    private @Nullable Integer retainedWindows;

    @Option(
            names = "--grace",
            paramLabel = "DURATION",
            order = Groups.WINDOWS,
            description =
                    "How far out of order events may be in a run without progress marks, or in a folder that is followed. Default: 5s, and none in a folder.")
    private @Nullable Duration grace;

    @Option(
            names = "--idle-after",
            paramLabel = "DURATION",
            order = Groups.WINDOWS,
            description = "Silence after which a run is idle and NO_DATA fires. Default: 15s.")
    private @Nullable Duration idleAfter;

    @Option(
            names = "--max-future",
            paramLabel = "DURATION",
            order = Groups.WINDOWS,
            description = "Reject an event whose collision time is this long after it was sent. Default: 5m.")
    private @Nullable Duration maxFuture;

    @Option(
            names = "--reference",
            paramLabel = "FILE|RUN|none",
            order = Groups.CHECKS,
            description =
                    "The checks' baseline: the good windows of a run, by its name or its summary saved with --json. Default: this run's first windows.")
    private @Nullable String reference;

    @Option(
            names = "--conditions-from",
            paramLabel = "FILE|RUN",
            order = Groups.CHECKS,
            description =
                    "Start with the masks, acceptance and tolerances that another run ended with. It is sought as --reference is.")
    private @Nullable String conditionsFrom;

    @Mixin
    private ReferenceRuns references;

    @Option(
            names = "--baseline-windows",
            paramLabel = "N",
            order = Groups.CHECKS,
            description = "Windows that make the baseline without --reference. Default: 10.")
    private @Nullable Integer baselineWindows;

    @Option(
            names = "--check-min-events",
            paramLabel = "N",
            order = Groups.CHECKS,
            description = "Fewest events for a verdict; smaller windows are pooled. Default: 100.")
    private @Nullable Integer checkMinEvents;

    @Option(
            names = "--max-rejected",
            paramLabel = "SHARE",
            order = Groups.CHECKS,
            description =
                    "FIT_QUALITY fires above this share of rejected events, those that are merely small aside. Default: 0.05.")
    private @Nullable Double maxRejected;

    @Option(
            names = "--check",
            paramLabel = "NAME=WARNING,ALARM,DRIFT|off",
            order = Groups.CHECKS,
            description = "A check's tolerances, such as multiplicity=5%%,15%%,off; or rate=off. Can be repeated.")
    private @Nullable List<String> checks;

    @Option(
            names = "--reject-duplicates",
            negatable = true,
            order = Groups.WINDOWS,
            description = "Reject an event whose number has been seen in its run.")
    private @Nullable Boolean rejectDuplicates;

    @Option(
            names = "--ignore-changes",
            order = Groups.CHECKS,
            description = "Leave out the changes of conditions that a recording holds.")
    private boolean ignoreChanges;

    @Option(
            names = "--packed",
            negatable = true,
            order = Groups.WINDOWS,
            description = "Send events to Kafka in 8 bytes a particle, which rounds them to about 1e-4.")
    private @Nullable Boolean packed;

    public FitOptions fit() {
        return fit;
    }

    Optional<Duration> givenGrace() {
        return Optional.ofNullable(grace);
    }

    /** Changes the settings as the options say, and checks them. */
    public RunSettings applyTo(RunSettings settings, Consumer<String> warn) {
        RunSettings recorded = Defaults.copyOf(settings);
        fit.override(settings);
        settings.setChanges(ignoreChanges ? null : settings.getChanges());
        Given.set(
                conditionsFrom,
                name -> CarriedConditions.apply(
                        name, references.summaryOf(name, () -> {}), settings, !fit.givesAcceptance()));
        Given.set(
                etaGap,
                text -> settings.setEtaGap(text.equals(NONE) ? null : Values.of("--eta-gap", text, Values::number)));
        Given.set(ptBins, text -> settings.setPtBins(Values.edges("--pt-bins", text)));
        Given.set(etaBins, text -> settings.setEtaBins(Values.edges("--eta-bins", text)));
        Given.set(unfold, settings::setUnfold);
        Given.set(symmetricCumulants, settings::setSymmetricCumulants);
        Given.set(factorisation, settings::setFactorisation);
        Given.set(pooledCumulants, settings::setPooledCumulants);
        Given.set(eventWeights, settings::setEventWeights);
        regions.applyTo(settings);
        Given.set(products, settings::setProducts);
        Given.set(classes, text -> {
            boolean byTrigger = text.startsWith(TRIGGER);
            settings.setTriggerClasses(
                    byTrigger ? List.of(text.substring(TRIGGER.length()).split(",", -1)) : null);
            settings.setClasses(
                    byTrigger || text.equals(NONE)
                            ? null
                            : Values.of("--classes", text, given -> classes(given, settings)));
        });
        Given.set(window, length -> settings.setWindowMs(length.toMillis()));
        Given.set(movingWindows, settings::setMovingWindows);
        Given.set(retainedWindows, settings::setRetainedWindows);
        Given.set(grace, length -> settings.setGraceMs(length.toMillis()));
        Given.set(idleAfter, length -> settings.setIdleMs(length.toMillis()));
        Given.set(maxFuture, length -> settings.setMaxFutureMs(length.toMillis()));
        Given.set(rejectDuplicates, settings::setRejectDuplicates);
        Given.set(packed, settings::setPacked);
        Given.set(baselineWindows, settings::setBaselineWindows);
        Given.set(checkMinEvents, settings::setCheckMinEvents);
        Given.set(checks, texts -> settings.setTolerances(Tolerances.override(settings.getTolerances(), texts)));
        Given.set(maxRejected, settings::setMaxRejectedFraction);
        UsageException.whenInvalid(() -> RunPlan.of(settings));
        Given.set(
                reference,
                file -> settings.setReference(file.equals(NONE) ? List.of() : readReference(file, settings, warn)));
        if (reference == null && !recorded.getReference().isEmpty()) {
            RunSettings its = RunAnalysis.of(recorded).shownSettings();
            its.setChanges(null);
            ReferenceFile.adapt("the recording's reference", settings.getReference(), its, settings, warn);
        }
        return RunPlan.of(settings).settings();
    }

    private List<Baseline> readReference(String name, RunSettings settings, Consumer<String> warn) {
        String noFlags = name + " is read from Kafka, which does not have people's flags, so data that they rule out"
                + " may be in the reference. --reference-from names a sink or its data folder, which has them.";
        return ReferenceFile.read(name, references.summaryOf(name, () -> warn.accept(noFlags)), settings, warn);
    }

    private static ClassSpec classes(String text, RunSettings settings) {
        String[] parts = text.split(":", 2);
        for (ClassVariable variable : ClassVariable.values()) {
            if (parts.length == 2 && variable.name().equalsIgnoreCase(parts[0])) {
                return new ClassSpec(variable, Values.numbers(parts[1]));
            }
        }
        if (parts.length == 2
                && settings.getRegions() != null
                && settings.getRegions().stream()
                        .anyMatch(region -> region.getName().equals(parts[0]))) {
            return new ClassSpec(ClassVariable.MULTIPLICITY, Values.numbers(parts[1]), parts[0]);
        }
        throw Values.expected(
                "multiplicity:, centrality:, impact: or the name of a --region and then the edges, such as multiplicity:0,500,2000; or trigger: and their names",
                text);
    }
}
