package org.vnstream.app.options;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.vnstream.analysis.RunAnalysis;
import org.vnstream.analysis.detector.Conditions;
import org.vnstream.avro.Baseline;
import org.vnstream.avro.RegionSpec;
import org.vnstream.avro.RunSettings;
import org.vnstream.avro.RunState;
import org.vnstream.avro.Summary;
import org.vnstream.monitor.checks.Observations;
import org.vnstream.monitor.quality.GoodNotes;
import org.vnstream.monitor.quality.RunVerdict;
import org.vnstream.schemas.RecordJson;
import org.vnstream.schemas.VnstreamException;

/** The saved summary of a run, as {@code --json} prints it or the API serves it. */
final class ReferenceFile {
    /** The settings that change what the checks watch. */
    private static final List<String> COMPARED = List.of(
            "harmonics", "minMultiplicity", "eventWeights", "charged", "ptMin", "ptMax", "etaMin", "etaMax", "classes");

    private static final List<String> OF_ACCEPTANCE = List.of("acceptance", "cellsChecksum", "likelihood");

    /** The checks whose quantities depend on the acceptance, even when they are corrected for it. */
    private static final List<String> NEED_ACCEPTANCE = List.of("map", "multiplicity", "tests");

    private ReferenceFile() {}

    /** The baselines of its good windows, by class. It must have the cuts and harmonics of {@code settings}, or every check would fire. */
    static List<Baseline> read(String name, String json, RunSettings settings, Consumer<String> warn) {
        JsonNode run = parse(name, json);
        Summary all = summary(name, run);
        if (!all.getClass$().equals("all")) {
            throw new VnstreamException(name + " is the summary of the class \"" + all.getClass$()
                    + "\", and a reference is that of \"all\"");
        }
        JsonNode usable = usablePart(name, run, warn);
        List<Summary> summaries = Stream.concat(
                        Stream.of(usable), usable.path("byClass").valueStream())
                .map(one -> summary(name, one))
                .toList();
        long fitted = summaries.get(0).getEvents().getFitted();
        if (fitted < settings.getCheckMinEvents()) {
            throw new VnstreamException("%s has %d fitted events to compare with, and a reference needs at least %d"
                    .formatted(name, fitted, settings.getCheckMinEvents()));
        }
        if (all.getState() != RunState.COMPLETE) {
            warn.accept(name + " is of a run that is " + all.getState()
                    + " and not COMPLETE, so it may not show what a good run looks like.");
        }
        List<Baseline> baselines = summaries.stream().map(Observations::of).toList();
        if (all.getSettings() != null) {
            adapt(name, baselines, all.getSettings(), settings, warn);
        }
        RunSettings its = Objects.requireNonNullElse(all.getSettings(), settings);
        if (!its.getNullFlow().equals(settings.getNullFlow())) {
            // Its tests are of other nulls.
            baselines.forEach(one -> leaveOut(one, List.of("tests")));
        }
        if ((its.getRotationSeed() == null) != (settings.getRotationSeed() == null)) {
            warn.accept("only one of " + name + " and this run has --rotate-events, so their maps in phi may differ.");
        }
        return baselines;
    }

    /**
     * Fails unless a reference that was analysed with {@code its} settings can serve a run with {@code ours}. With another
     * acceptance it loses what depends on that.
     */
    static void adapt(
            String reference, List<Baseline> baselines, RunSettings its, RunSettings ours, Consumer<String> warn) {
        JsonNode before = RecordJson.toJson(its);
        JsonNode now = RecordJson.toJson(RunAnalysis.of(ours).shownSettings());
        // Format version 1 has only the sectors and the mean of the fitted v_n, which both depend on the acceptance.
        boolean hasSums = baselines.stream().allMatch(baseline -> baseline.getSums() != null);
        List<String> different = Stream.concat(COMPARED.stream(), hasSums ? Stream.empty() : OF_ACCEPTANCE.stream())
                .filter(name -> !before.path(name).equals(now.path(name)))
                // Where either has no classes, "all" can still be compared.
                .filter(name -> !name.equals("classes") || (before.has(name) && now.has(name)))
                .collect(Collectors.toCollection(ArrayList::new));
        if (!referenceRegions(its).equals(referenceRegions(ours))) {
            different.add("reference regions");
        }
        if (!different.isEmpty()) {
            throw new VnstreamException(
                    reference + " was analysed with other settings than this run (" + String.join(", ", different)
                            + "), so the two cannot be compared: give another --reference, or none");
        }
        if (hasSums
                && (OF_ACCEPTANCE.stream().anyMatch(name -> !before.path(name).equals(now.path(name)))
                        || Conditions.changes(its).stream().anyMatch(Conditions::movesDetector))) {
            warn.accept(reference + " had another acceptance, or masks, so it does not serve the checks "
                    + String.join(", ", NEED_ACCEPTANCE) + ".");
            for (Baseline baseline : baselines) {
                leaveOut(baseline, NEED_ACCEPTANCE);
                baseline.setQuantities(Map.of());
            }
        }
    }

    /** They decide which particles are fitted. */
    private static Set<RegionSpec> referenceRegions(RunSettings settings) {
        return Objects.requireNonNullElse(settings.getRegions(), List.<RegionSpec>of()).stream()
                .filter(RegionSpec::getReference)
                .collect(Collectors.toSet());
    }

    private static void leaveOut(Baseline baseline, List<String> checks) {
        if (baseline.getSums() != null) {
            baseline.setSums(new TreeMap<>(baseline.getSums()));
            checks.forEach(baseline.getSums()::remove);
        }
    }

    /** The run's good windows, or the whole of it where it has no sums of those and nothing is known against it. */
    private static JsonNode usablePart(String name, JsonNode run, Consumer<String> warn) {
        JsonNode quality = run.path("quality");
        String verdict = quality.path("verdict").asText(RunVerdict.NOT_JUDGED.name());
        boolean allGood = verdict.equals(RunVerdict.GOOD.name());
        boolean partlyGood = verdict.equals(RunVerdict.PARTLY_GOOD.name());
        if (verdict.equals(RunVerdict.NOT_JUDGED.name()) && (!run.has("good") || !run.has("quality"))) {
            // The summaries of release 0.2 have no verdict, and nor do those of files without times.
            warn.accept(name + " has no verdict, so all its events are taken as good.");
            return run;
        }
        if (!allGood && !partlyGood) {
            throw new VnstreamException(
                    name + " has no good window, so it cannot be a reference: its verdict is " + verdict
                            + (verdict.equals(RunVerdict.BAD.name())
                                    ? ""
                                    : ". Take a run that has ended, and has more events"));
        }
        boolean flaggedOut = quality.path("flaggedOut").asBoolean();
        if (run.path("good").path("events").path("fitted").asLong() > 0 && !flaggedOut) {
            return run.get("good");
        }
        if (allGood && !flaggedOut) {
            return run;
        }
        throw new VnstreamException(
                name + " cannot be a reference, since its summary does not keep the good ranges apart from the others. "
                        + GoodNotes.exactNumbers(run.path("run").asText())
                        + " With --json, that gives a file for --reference.");
    }

    static JsonNode parse(String name, String text) {
        try {
            return new ObjectMapper().readTree(text);
        } catch (JsonProcessingException e) {
            throw new VnstreamException(
                    name + ", line " + e.getLocation().getLineNr() + ": not JSON: " + e.getOriginalMessage(), e);
        }
    }

    static Summary summary(String name, JsonNode json) {
        try {
            return RecordJson.fromJson(json, Summary.class);
        } catch (VnstreamException e) {
            throw new VnstreamException(name + " is not a run's summary as --json prints it: " + e.getMessage(), e);
        }
    }
}
