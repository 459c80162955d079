package org.vnstream.app.commands;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.function.Supplier;
import org.vnstream.app.options.ReportOptions;
import org.vnstream.app.options.UsageException;
import org.vnstream.app.output.Console;
import org.vnstream.app.station.RunDelivery;
import org.vnstream.monitor.quality.JudgedRun;
import org.vnstream.monitor.quality.RunVerdict;
import org.vnstream.schemas.RecordJson;
import org.vnstream.schemas.VnstreamException;
import org.vnstream.sink.report.RunReport;
import org.vnstream.sink.report.ShortReport;
import org.vnstream.sink.report.SummaryJson;
import org.vnstream.sink.results.Report;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How {@code analyse}, {@code replay} and {@code simulate} tell of a run: by its summary, its report and their exit code. */
final class RunOutput {
    @Option(names = "--json", order = 1, description = "Print the summary as one JSON object.")
    private boolean json;

    @Option(
            names = "--full",
            order = 1,
            description = "Print every table of the summary, and not only the first screen.")
    private boolean full;

    @Mixin
    private ReportOptions report;

    @Option(names = "--fail-unless-good", order = 1, description = "Exit with 3 unless the run's verdict is GOOD.")
    private boolean failUnlessGood;

    /** A run that is whole, and not as good as was asked. The command exits with 3. */
    static final class NotGood extends VnstreamException {
        NotGood(String message) {
            super(message);
        }
    }

    /** Refuses the options that need the run's results, beside one that leaves the command without them. */
    void requireNoResultsAsked(String option) {
        if (failUnlessGood) {
            throw new UsageException(
                    "--fail-unless-good needs the run's verdict, and with " + option + " there is none");
        }
        if (report.isWanted()) {
            throw new UsageException("--report needs the run's results, and with " + option + " there are none");
        }
        report.prepare();
    }

    /** Fails at once if the report could not be made at the end. */
    void prepare() {
        report.prepare();
    }

    boolean wantsWindows() {
        return report.isWanted();
    }

    /** Prints the summary, and writes the report. {@code notes} are what the reader of the files had to say. */
    void print(RunDelivery.Outcome outcome, String run, List<String> notes, Console console) {
        JudgedRun result = outcome.result();
        if (result == null) {
            console.say("Kafka has acknowledged " + outcome.sent() + " events of the run " + run + ".");
            return;
        }
        Supplier<ObjectNode> asJson = () -> SummaryJson.of(result, RecordJson::toJson);
        console.print(
                json
                        ? asJson.get().toString()
                        : (full ? RunReport.render(result) : ShortReport.render(result)).stripTrailing());
        report.write(
                "The simulator",
                notes,
                (origin, compared) -> new Report(result, asJson.get(), outcome.windows(), origin, compared),
                console);
    }

    /** Fails, with the cause, unless the run is complete and as good as was asked. */
    void requireSuccess(RunDelivery.Outcome outcome) {
        outcome.requireComplete();
        JudgedRun result = outcome.result();
        if (failUnlessGood && result != null && result.quality().verdict() != RunVerdict.GOOD) {
            throw new NotGood(("the run is " + result.quality().verdict() + ", and not GOOD. "
                            + String.join(" ", result.quality().notes()))
                    .strip());
        }
    }
}
