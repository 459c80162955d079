package org.vnstream.app.options;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.vnstream.analysis.RunAnalysis;
import org.vnstream.avro.Baseline;
import org.vnstream.avro.RunSettings;
import org.vnstream.avro.RunState;
import org.vnstream.avro.Summary;
import org.vnstream.monitor.checks.Observations;
import org.vnstream.schemas.RecordJson;
import org.vnstream.schemas.VnstreamException;

/** The saved summary of a good run, as {@code --json} prints it or the API serves it. */
final class ReferenceFile {
    /** The settings that change what the checks watch. */
    private static final List<String> COMPARED = List.of(
            "harmonics",
            "minMultiplicity",
            "acceptance",
            "cellsChecksum",
            "likelihood",
            "eventWeights",
            "charged",
            "ptMin",
            "ptMax",
            "etaMin",
            "etaMax",
            "classes");

    private ReferenceFile() {}

    /** The baselines in it, by class. It must have been analysed as {@code settings} say, or every check would fire. */
    static List<Baseline> read(String name, String json, RunSettings settings, Consumer<String> warn) {
        List<Summary> summaries = summaries(name, json);
        Summary all = summaries.get(0);
        if (!all.getClass$().equals("all")) {
            throw new VnstreamException(name + " is the summary of the class \"" + all.getClass$()
                    + "\", and a reference is that of \"all\"");
        }
        if (all.getEvents().getFitted() < settings.getCheckMinEvents()) {
            throw new VnstreamException("%s has %d fitted events, and a reference needs at least %d"
                    .formatted(name, all.getEvents().getFitted(), settings.getCheckMinEvents()));
        }
        if (all.getSettings() != null) {
            requireComparable(name, all.getSettings(), settings);
        }
        if (all.getState() != RunState.COMPLETE) {
            warn.accept(name + " is of a run that is " + all.getState()
                    + " and not COMPLETE, so it may not show what a good run looks like.");
        }
        List<Baseline> baselines = summaries.stream().map(Observations::of).toList();
        RunSettings its = Objects.requireNonNullElse(all.getSettings(), settings);
        if (!its.getNullFlow().equals(settings.getNullFlow())) {
            // Its tests are of other nulls.
            baselines.stream().filter(one -> one.getSums() != null).forEach(one -> {
                one.setSums(new TreeMap<>(one.getSums()));
                one.getSums().remove("tests");
            });
        }
        if ((its.getRotationSeed() == null) != (settings.getRotationSeed() == null)) {
            warn.accept("only one of " + name + " and this run has --rotate-events, so their maps in phi may differ.");
        }
        return baselines;
    }

    /** Fails unless a reference that was analysed with {@code its} settings can serve a run with {@code ours}. */
    static void requireComparable(String reference, RunSettings its, RunSettings ours) {
        JsonNode before = RecordJson.toJson(its);
        JsonNode now = RecordJson.toJson(RunAnalysis.of(ours).shownSettings());
        List<String> different = COMPARED.stream()
                .filter(name -> !before.path(name).equals(now.path(name)))
                // Where either has no classes, "all" can still be compared.
                .filter(name -> !name.equals("classes") || (before.has(name) && now.has(name)))
                .toList();
        if (!different.isEmpty()) {
            throw new VnstreamException(
                    reference + " was analysed with other settings than this run (" + String.join(", ", different)
                            + "), so the two cannot be compared: give another --reference, or none");
        }
    }

    private static List<Summary> summaries(String name, String text) {
        try {
            JsonNode json = new ObjectMapper().readTree(text);
            List<Summary> summaries = new ArrayList<>(List.of(RecordJson.fromJson(json, Summary.class)));
            json.path("byClass").forEach(one -> summaries.add(RecordJson.fromJson(one, Summary.class)));
            return summaries;
        } catch (JsonProcessingException e) {
            throw new VnstreamException(
                    name + ", line " + e.getLocation().getLineNr() + ": not JSON: " + e.getOriginalMessage(), e);
        } catch (VnstreamException e) {
            throw new VnstreamException(name + " is not a run's summary as --json prints it: " + e.getMessage(), e);
        }
    }
}
