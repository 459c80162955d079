package org.vnstream.benchmarks.real;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.vnstream.app.options.RunOptions;
import org.vnstream.avro.RunSettings;
import org.vnstream.benchmarks.Release;
import org.vnstream.benchmarks.Rows;
import org.vnstream.schemas.Defaults;
import org.yaml.snakeyaml.Yaml;
import picocli.CommandLine;

/** What the recipes in {@code examples} add, all together, to the analysis of an event of the real workload. */
public final class RecipeBenchmark {
    private static final int WARM_UP = 15;
    private static final int ROUNDS = 25;

    private RecipeBenchmark() {}

    public static void main(String[] args) throws IOException {
        Workload real = Workload.real();
        RunSettings settings = CommandLine.populateCommand(new RunOptions(), recipes())
                .applyTo(Defaults.copyOf(real.settings()), System.err::println);
        AnalysisCost without = new AnalysisCost(real);
        AnalysisCost with = new AnalysisCost(new Workload(real.pool(), settings));
        double[] ratios = IntStream.range(0, WARM_UP + ROUNDS)
                .mapToDouble(round -> with.ofAnalysis() / without.ofAnalysis())
                .skip(WARM_UP)
                .sorted()
                .toArray();
        Rows.print(
                "analysis with the recipes' %d correlators: %.2f times that without (%.2f to %.2f in %d); %s",
                settings.getCorrelators().size(),
                ratios[ROUNDS / 2],
                ratios[0],
                ratios[ROUNDS - 1],
                ROUNDS,
                Rows.atMost(ratios[ROUNDS / 2], 2));
    }

    /** Their options. Where two recipes share a name, it means the same. */
    private static String[] recipes() throws IOException {
        Set<String> options = new LinkedHashSet<>();
        try (DirectoryStream<Path> files = Files.newDirectoryStream(Release.ROOT.resolve("examples"), "*.yaml")) {
            for (Path file : files) {
                Map<String, Object> recipe = new Yaml().load(Files.readString(file));
                recipe.forEach((option, values) -> (values instanceof Map<?, ?> named
                                ? named.entrySet()
                                : (List<?>) values)
                        .forEach(value -> options.add("--" + option + "=" + value)));
            }
        }
        return options.toArray(String[]::new);
    }
}
