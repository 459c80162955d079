package org.vnstream.app.options;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.vnstream.analysis.Totals;
import org.vnstream.app.output.Console;
import org.vnstream.avro.RunSettings;
import org.vnstream.avro.state.JobInput;
import org.vnstream.formats.EventSource;
import org.vnstream.formats.files.EventFiles;
import org.vnstream.formats.recording.SumsFile;
import org.vnstream.monitor.offline.FileAnalysis;
import org.vnstream.monitor.offline.Jobs;
import org.vnstream.monitor.quality.RunVerdict;
import org.vnstream.producer.publish.StopSignal;
import org.vnstream.schemas.Defaults;
import org.vnstream.schemas.VnstreamException;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code --sums}, and the files that it saves as the input of {@code analyse}. */
public final class SumsOptions {
    /** An odd multiplier that spreads each number over all bits of a hash. */
    private static final long SPREAD = 0x9E3779B97F4A7C15L;

    @Option(
            names = "--sums",
            paramLabel = "FILE",
            order = 1,
            description = "Also save the sums, which analyse can later merge with those of other jobs.")
    private @Nullable Path file;

    @Spec(Spec.Target.MIXEE)
    private CommandSpec command;

    /** By the place of an event file among the inputs, a hash of the events that it has given. */
    private final Map<Integer, Long> fingerprints = new TreeMap<>();

    /** Whether the inputs are files of sums, and not of events. Fails if they are some of each. */
    public boolean areInputs(InputFiles input) {
        Map<Boolean, List<String>> byKind =
                input.paths().stream().collect(Collectors.groupingBy(path -> SumsFile.isOne(Path.of(path))));
        List<String> sums = byKind.get(true);
        List<String> others = byKind.get(false);
        if (sums != null && others != null) {
            File other = new File(others.get(0));
            throw new VnstreamException(other
                    + (!other.exists()
                            ? ": no such file"
                            : other.length() == 0
                                    ? " is empty, so its sums are cut off. Run that job again"
                                    : " is not a file of sums, and " + sums.get(0)
                                            + " is. Save the sums of event files with --sums, and then merge those"));
        }
        if (file != null) {
            requireWritable(file);
            input.requireNotAmong("--sums", file);
            refuse(
                    "--centrality-by",
                    "ranks the events within one job, so its sums would not merge into those of one pass. Give every job the --classes that it prints for a sample");
        }
        return sums != null;
    }

    private static void requireWritable(Path file) {
        Path folder = file.toAbsolutePath().getParent();
        if (Files.isDirectory(file) || folder == null || !Files.isWritable(folder)) {
            throw new VnstreamException("cannot write " + file + ": "
                    + (Files.isDirectory(file) ? "it is a folder" : "its folder does not exist, or is not writable"));
        }
    }

    /** Merges the inputs. Options may repeat their settings, and cannot change them. */
    public Jobs merge(InputFiles input, RunOptions options, Console console, StopSignal stop) {
        Stream.of("--centrality-by", "--good-ranges")
                .forEach(option ->
                        refuse(option, "acts on events, so give it to the jobs and not to the merging of their sums"));
        String first = input.paths().get(0);
        Jobs jobs = new Jobs(first, SumsFile.read(Path.of(first)));
        Map<String, List<String>> reading = new HashMap<>(jobs.reading());
        reading.putAll(input.selection());
        jobs.requireSame("the command line", options.applyTo(Defaults.copyOf(jobs.settings()), console::warn), reading);
        for (String path : input.paths().subList(1, input.paths().size())) {
            if (stop.isStopped()) {
                throw new VnstreamException("interrupted before " + path + " was merged");
            }
            jobs.add(path, SumsFile.read(Path.of(path)));
        }
        return jobs;
    }

    private void refuse(String option, String reason) {
        if (command.commandLine().getParseResult().hasMatchedOption(option)) {
            throw new UsageException(option + " " + reason);
        }
    }

    /** The same events, of which each file's get a fingerprint. Two files that give the same events get the same one. */
    public EventSource noting(EventSource events, EventFiles files) {
        return file == null
                ? events
                : new ChangedEvents(events, event -> {
                    long own = event.getNumber() * SPREAD + event.getPhi().size();
                    for (int i = 0; i < Math.min(4, event.getPhi().size()); i++) {
                        own = own * SPREAD + Float.floatToIntBits(event.getPhi().get(i));
                    }
                    fingerprints.merge(
                            files.index(), own, (before, next) -> Long.rotateLeft(before, 29) * SPREAD + next);
                });
    }

    /** Saves the sums of event files, if that was asked for and the files were read whole. */
    public void save(
            InputFiles input, RunSettings settings, FileAnalysis.Result result, List<String> notes, Console console) {
        if (file != null && result.failure() != null) {
            console.warn(file + " is not written, since the input stopped short."
                    + (Files.exists(file) ? " The file of that name is an earlier job's." : ""));
            return;
        }
        RunVerdict verdict = result.run().quality().verdict();
        boolean suspect = verdict == RunVerdict.BAD || verdict == RunVerdict.PARTLY_GOOD;
        List<JobInput> inputs = new ArrayList<>();
        fingerprints.forEach(
                (place, fingerprint) -> inputs.add(new JobInput(input.paths().get(place), fingerprint, suspect)));
        save(settings, input.selection(), inputs, result.totals(), notes);
    }

    /** Saves sums, if that was asked for. */
    public void save(
            RunSettings settings,
            Map<String, List<String>> reading,
            List<JobInput> inputs,
            Totals totals,
            List<String> notes) {
        if (file != null) {
            SumsFile.write(Jobs.sumsOf(settings, reading, inputs, totals, notes), file);
        }
    }
}
