package org.vnstream.benchmarks.fit;

import static org.vnstream.benchmarks.Rows.print;
import static org.vnstream.benchmarks.fit.FitBenchmark.ratio;

import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import org.apache.kafka.common.utils.Utils;
import org.vnstream.avro.Event;
import org.vnstream.benchmarks.Release;
import org.vnstream.benchmarks.pipeline.Launched;
import org.vnstream.formats.recording.RecordingWriter;
import org.vnstream.producer.simulation.Simulator;
import org.vnstream.schemas.Defaults;

/** Times Minuit, the fit and the {@code fit} command on the same events: 1000 particles at the LHC-like point. */
public final class MinuitBenchmark {
    private static final int MULTIPLICITY = 1000;

    /** The recording holds the events this often, and the command reads it a few times and then many. */
    private static final int REPEATS = 10;

    private static final int FEW_FILES = 10;
    private static final int MANY_FILES = 60;

    private final float[][] events = WorkingPoint.LHC.events(MULTIPLICITY);
    private final Path folder;

    private MinuitBenchmark(Path folder) {
        this.folder = folder;
    }

    public static void main(String[] args) throws IOException, InterruptedException {
        Path folder = Files.createTempDirectory("vnstream-benchmark-");
        try {
            new MinuitBenchmark(folder).compare();
        } finally {
            Utils.delete(folder.toFile());
        }
    }

    private void compare() throws IOException, InterruptedException {
        double minuit = minuitMicros();
        double fit = new Cell(Cell.Jvm.VECTOR, "fit", List.of()).measure().micros();
        ratio("Minuit / fit", minuit, fit, "target: 50 or more");
        ratio("Minuit / fit --csv, CPU for a further event", minuit, commandMicros(), "target: 20 or more");
    }

    private double minuitMicros() throws IOException, InterruptedException {
        ByteBuffer angles = ByteBuffer.allocate(events.length * MULTIPLICITY * Float.BYTES);
        Arrays.stream(events).forEach(angles.asFloatBuffer()::put);
        Path file = Files.write(folder.resolve("angles"), angles.array());
        List<String> lines = output(List.of(
                System.getenv().getOrDefault("PYTHON", "/usr/bin/python3"),
                Release.ROOT.resolve("benchmarks/minuit.py").toString(),
                file.toString(),
                String.valueOf(MULTIPLICITY)));
        double miss = Maxima.worstMiss(
                events, lines.stream().skip(1).map(MinuitBenchmark::numbers).toArray(double[][]::new));
        if (!(miss < Maxima.SAME)) {
            throw new IllegalStateException("Minuit misses the fit's maximum by " + miss);
        }
        print("Minuit finds the flow vectors of %d events to within %.0e of the fit's.", events.length, miss);
        return numbers(lines.get(0))[0];
    }

    private double commandMicros() throws IOException {
        Path recording = folder.resolve("events.avro");
        Simulator simulator = WorkingPoint.LHC.simulator(MULTIPLICITY);
        int count = REPEATS * events.length;
        try (RecordingWriter writer = new RecordingWriter(recording, "minuit", Defaults.settings())) {
            for (int number = 0; number < count; number++) {
                Event event = simulator.event(number % events.length);
                event.setRun("minuit");
                event.setNumber(number);
                event.setTime(Instant.ofEpochMilli(number));
                writer.write(event);
            }
            writer.end(null);
        }
        // The launcher may have to build first.
        commandSeconds(recording, 1);
        double further = commandSeconds(recording, MANY_FILES) - commandSeconds(recording, FEW_FILES);
        return 1e6 * further / ((MANY_FILES - FEW_FILES) * count);
    }

    /** User and system time of all the command's threads, the compiler's and the collector's included. */
    private double commandSeconds(Path recording, int files) throws IOException {
        return new Launched(Release.ROOT, folder)
                .time("", "fit --csv" + (" " + recording.getFileName()).repeat(files))
                .cpu();
    }

    private List<String> output(List<String> command) throws IOException, InterruptedException {
        Path out = folder.resolve("out");
        Path errors = folder.resolve("errors");
        Process process = new ProcessBuilder(command)
                .redirectOutput(Redirect.to(out.toFile()))
                .redirectError(Redirect.to(errors.toFile()))
                .start();
        if (process.waitFor() != 0) {
            throw new IOException(command.get(0) + " failed:\n" + Files.readString(errors));
        }
        return Files.readAllLines(out);
    }

    private static double[] numbers(String line) {
        return Arrays.stream(line.split(" ")).mapToDouble(Double::parseDouble).toArray();
    }
}
