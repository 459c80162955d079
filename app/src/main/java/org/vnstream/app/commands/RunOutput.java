package org.vnstream.app.commands;

import org.vnstream.app.options.UsageException;
import org.vnstream.app.output.Console;
import org.vnstream.app.station.RunDelivery;
import org.vnstream.monitor.quality.JudgedRun;
import org.vnstream.monitor.quality.RunVerdict;
import org.vnstream.schemas.RecordJson;
import org.vnstream.schemas.VnstreamException;
import org.vnstream.sink.report.RunReport;
import org.vnstream.sink.report.SummaryJson;
import picocli.CommandLine.Option;

/** How {@code analyse}, {@code replay} and {@code simulate} tell of a run: by its summary, and by their exit code. */
final class RunOutput {
    @Option(names = "--json", order = 1, description = "Print the summary as one JSON object.")
    private boolean json;

    @Option(names = "--fail-unless-good", order = 1, description = "Exit with 3 unless the run's verdict is GOOD.")
    private boolean failUnlessGood;

    /** A run that is whole, and not as good as was asked. The command exits with 3. */
    static final class NotGood extends VnstreamException {
        NotGood(String message) {
            super(message);
        }
    }

    /** Refuses {@code --fail-unless-good} beside an option that leaves the command without a verdict. */
    void requireNoVerdictAsked(String option) {
        if (failUnlessGood) {
            throw new UsageException(
                    "--fail-unless-good needs the run's verdict, and with " + option + " there is none");
        }
    }

    void print(RunDelivery.Outcome outcome, String run, Console console) {
        JudgedRun result = outcome.result();
        if (result == null) {
            console.say("Kafka has acknowledged " + outcome.sent() + " events of the run " + run + ".");
        } else {
            console.print(
                    json
                            ? SummaryJson.of(result, RecordJson::toJson).toString()
                            : RunReport.render(result).stripTrailing());
        }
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
