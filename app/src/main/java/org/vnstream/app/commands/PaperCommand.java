package org.vnstream.app.commands;

import java.nio.file.Path;
import java.util.OptionalDouble;
import org.vnstream.app.output.Console;
import org.vnstream.app.output.Progress;
import org.vnstream.app.paper.PaperReport;
import org.vnstream.producer.publish.StopSignal;
import org.vnstream.schemas.VnstreamException;
import org.vnstream.sink.results.ReportFiles;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "paper",
        headerHeading = "Example: vnstream paper --output paper%n%n",
        header = "Recompute the paper's tables and figures.",
        description = "It writes one self-contained HTML page, and the same numbers as CSV.")
final class PaperCommand implements Action {
    @Option(names = "--output", paramLabel = "DIR", required = true, order = 1, description = "The folder to write to.")
    private Path output = Path.of("");

    @Option(names = "--seed", paramLabel = "N", order = 2, description = "Seeds the simulations. Default: 1.")
    private long seed = 1;

    @Override
    public void run(Console console, StopSignal stop) {
        try (Progress progress = new Progress(console, "Simulating")) {
            PaperReport.write(output, seed, share -> {
                if (stop.isStopped()) {
                    throw new VnstreamException("interrupted");
                }
                progress.update(0, () -> OptionalDouble.of(share));
            });
        }
        console.print("Wrote " + output.resolve(ReportFiles.PAGE) + " and its tables.");
    }
}
