package org.vnstream.monitor.offline;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;
import org.vnstream.analysis.RunAnalysis;
import org.vnstream.analysis.Totals;
import org.vnstream.analysis.detector.Conditions;
import org.vnstream.avro.Change;
import org.vnstream.avro.RunSettings;
import org.vnstream.avro.state.JobInput;
import org.vnstream.avro.state.JobSums;
import org.vnstream.monitor.quality.RunWarnings;
import org.vnstream.schemas.Defaults;
import org.vnstream.schemas.RecordJson;
import org.vnstream.schemas.VnstreamException;

/** Merges the sums that jobs have saved, one job at a time, into the totals that one pass over all their events would give. */
public final class Jobs {
    /** The settings of windows, checks and delivery, which no total depends on. */
    private static final Set<String> FREE = Set.of(
            "windowMs",
            "movingWindows",
            "retainedWindows",
            "graceMs",
            "idleMs",
            "maxFutureMs",
            "checkMinEvents",
            "baselineWindows",
            "maxRejectedFraction",
            "reference",
            "tolerances",
            "packed");

    private static final int MOST_SHOWN = 80;

    private final String firstName;
    private final RunSettings settings;
    private final JsonNode comparable;
    private final Map<String, List<String>> reading;
    private final Totals totals;
    private final List<JobInput> inputs = new ArrayList<>();

    /** By the fingerprint of an event file, the sums that hold it. */
    private final Map<Long, String> holders = new HashMap<>();

    private final Set<String> names = new HashSet<>();
    private final List<String> notes = new ArrayList<>();

    /** Starts with one job, whose settings the others must have. {@code name} is for messages. */
    public Jobs(String name, JobSums first) {
        firstName = name;
        settings = first.getSettings();
        comparable = comparable(settings);
        reading = first.getReading();
        totals = new Totals(RunAnalysis.of(settings));
        add(name, first);
    }

    /** What is saved of an analysis. The checks' own sums are left out, so that jobs with and without them merge. */
    public static JobSums sumsOf(
            RunSettings settings,
            Map<String, List<String>> reading,
            List<JobInput> inputs,
            Totals totals,
            List<String> notes) {
        requireEachOnce(inputs);
        RunSettings saved = Defaults.copyOf(settings);
        saved.setReference(List.of());
        return new JobSums(saved, reading, inputs, totals.stored(RunAnalysis.of(saved)), totals.rejections(), notes);
    }

    private static void requireEachOnce(List<JobInput> inputs) {
        Map<Long, String> paths = new HashMap<>();
        for (JobInput input : inputs) {
            String other = paths.putIfAbsent(input.getFingerprint(), input.getPath());
            if (other != null) {
                throw new VnstreamException(
                        "the sums are not saved, since " + other + " and " + input.getPath() + " hold the same events");
            }
        }
    }

    /** Fails, naming the cause, if the job has other settings or holds events that are here already. */
    public void add(String name, JobSums job) {
        requireSame(name, job.getSettings(), job.getReading());
        if (!names.add(name)) {
            throw new VnstreamException(name + " is given twice");
        }
        for (JobInput input : job.getInputs()) {
            String other = holders.putIfAbsent(input.getFingerprint(), name);
            if (other != null) {
                throw new VnstreamException("the events of " + input.getPath() + " would count twice: they are in "
                        + other + " and again in " + name);
            }
            inputs.add(input);
        }
        totals.merge(job.getSums(), job.getRejections());
        job.getNotes().forEach(note -> notes.add(name + ": " + note));
    }

    /** Fails, naming the first setting that differs, unless these give the totals that the first job's do. */
    public void requireSame(String name, RunSettings other, Map<String, List<String>> otherReading) {
        JsonNode its = comparable(other);
        for (Schema.Field field : RunSettings.getClassSchema().getFields()) {
            requireSame(name, "the setting " + field.name(), comparable.get(field.name()), its.get(field.name()));
        }
        Stream.concat(reading.keySet().stream(), otherReading.keySet().stream())
                .forEach(option -> requireSame(name, option, reading.get(option), otherReading.get(option)));
    }

    private void requireSame(String name, String what, @Nullable Object own, @Nullable Object its) {
        if (!Objects.equals(own, its)) {
            throw new VnstreamException("these sums cannot be merged, since " + what + " differs: " + firstName
                    + " has " + shown(own) + ", and " + name + " has " + shown(its));
        }
    }

    private static String shown(@Nullable Object value) {
        String text = value == null ? "none" : value.toString();
        return text.length() > MOST_SHOWN ? text.substring(0, MOST_SHOWN) + "..." : text;
    }

    /** Of the changes of conditions, only those of the detector matter, and not who made them. */
    private static JsonNode comparable(RunSettings settings) {
        ObjectNode json = RecordJson.toJson(settings).without(FREE);
        ArrayNode changes = json.putArray("changes");
        List<Change> all = Conditions.changes(settings);
        if (all.stream().anyMatch(Conditions::movesDetector)) {
            all.forEach(change -> changes.add(RecordJson.toJson(change).without(List.of("run", "by", "note"))));
        }
        return json;
    }

    public RunSettings settings() {
        return settings;
    }

    /** By option, the values that decided what the jobs' files gave. */
    public Map<String, List<String>> reading() {
        return reading;
    }

    /** What the reading of each job's files had to say. */
    public List<String> notes() {
        return notes;
    }

    /** The event files of all jobs. */
    public List<JobInput> inputs() {
        return inputs;
    }

    /** The totals of all jobs, as a run that is not judged. */
    public FileAnalysis.Result result(String run) {
        int count = names.size();
        FileAnalysis.Result result = FileAnalysis.unjudged(
                run,
                settings,
                totals,
                "These are the merged totals of " + count + (count == 1 ? " file" : " files")
                        + " of sums. Windows and verdicts are not merged.",
                null);
        List<String> warnings = new ArrayList<>();
        List<String> suspects = inputs.stream()
                .filter(JobInput::getSuspect)
                .map(JobInput::getPath)
                .toList();
        if (!suspects.isEmpty()) {
            warnings.add(RunWarnings.BAD_DATA + " The jobs that read these files found bad stretches: "
                    + shown(String.join(", ", suspects))
                    + ". Run those jobs again with --good-ranges, or leave them out.");
        }
        if (settings.getRejectDuplicates() && count > 1) {
            warnings.add("Duplicates were rejected within each job, and not between jobs.");
        }
        RunWarnings.add(result.run().summary(), warnings);
        return result;
    }
}
