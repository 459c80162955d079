package org.vnstream.benchmarks.pipeline;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.vnstream.benchmarks.Release;
import org.vnstream.benchmarks.fit.Timed;
import org.vnstream.benchmarks.real.AnalysisCost;
import org.vnstream.benchmarks.real.Workload;

/**
 * A JVM of its own that measures when it is asked to, and so stays warm while another takes its turn. It runs this
 * module's classes on today's jars or on those of release 0.2, so they may use only what both have.
 */
record Worker(Process process, BufferedReader answers) implements AutoCloseable {
    private static final String ANSWER = "Measured: ";
    private static final int FITS = 20_000;

    /** Starts one on today's jars and with this JVM's options, for the workload "real" or "bare". */
    static Worker ofToday(String workload, Path folder) {
        return start(System.getProperty("java.class.path"), option -> true, workload, folder);
    }

    /** The same on the release's jars, and without the options that its launcher lacks. */
    static Worker ofRelease(String workload, Path folder) {
        return start(
                Release.classPath(), option -> !option.matches(".*(Inline|BackgroundCompilation).*"), workload, folder);
    }

    private static Worker start(String classPath, Predicate<String> options, String workload, Path folder) {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
                .filter(options)
                .forEach(command::add);
        command.addAll(List.of("-cp", classPath, Worker.class.getName(), workload, folder.toString()));
        try {
            Process process =
                    new ProcessBuilder(command).redirectErrorStream(true).start();
            return new Worker(process, process.inputReader(StandardCharsets.UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The figure for one of the questions of {@link #main}. */
    double ask(String question, double size) {
        StringBuilder said = new StringBuilder();
        try {
            process.getOutputStream().write((question + " " + size + "\n").getBytes(StandardCharsets.UTF_8));
            process.getOutputStream().flush();
            for (String line = answers.readLine(); line != null; line = answers.readLine()) {
                if (line.startsWith(ANSWER)) {
                    return Double.parseDouble(line.substring(ANSWER.length()));
                }
                said.append('\n').append(line);
            }
            throw new IOException("the JVM that measures has ended:" + said);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        process.destroy();
        process.onExit().join();
    }

    public static void main(String[] args) {
        Workload workload = args[0].equals("real") ? Workload.real() : Workload.bare();
        AnalysisCost cost = new AnalysisCost(workload);
        InOneJvm jvm = new InOneJvm(Path.of(args[1]));
        Timed fit = new Timed();
        fit.multiplicity = 1000;
        fit.simulate();
        new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8))
                .lines()
                .map(line -> line.split(" ", -1))
                .forEach(words -> {
                    double size = Double.parseDouble(words[1]);
                    double figure = switch (words[0]) {
                        case "analysis" -> cost.ofAnalysis();
                        case "loop" -> cost.ofLoop();
                        case "fit" ->
                            AnalysisCost.micros(FITS, unused -> fit.fit().multiplicity());
                        case "pipeline" -> jvm.pipelineRate(new Load(workload), (long) size);
                        case "pass-through" -> jvm.passThroughRate(new Load(workload), (long) size);
                        case "latency" -> jvm.latency(new Load(workload), size);
                        default -> throw new IllegalArgumentException("there is no measure " + words[0]);
                    };
                    System.out.println(ANSWER + figure);
                });
    }
}
