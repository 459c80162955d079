package org.vnstream.app.commands;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.vnstream.analysis.detector.Detector;
import org.vnstream.analysis.detector.Masks;
import org.vnstream.app.options.CarriedConditions;
import org.vnstream.app.options.ClientOptions;
import org.vnstream.app.output.Console;
import org.vnstream.app.station.SinkClient;
import org.vnstream.avro.AcceptanceSpec;
import org.vnstream.avro.RunConditions;
import org.vnstream.avro.Summary;
import org.vnstream.formats.files.AcceptanceTables;
import org.vnstream.producer.publish.StopSignal;
import org.vnstream.schemas.RecordJson;
import org.vnstream.sink.report.ChangeText;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "conditions",
        headerHeading = "Example: vnstream conditions r1 --out acceptance.csv%n%n",
        header = "Show the masks, tolerances and acceptance of a run, and its changes.",
        description = "To start another run with them, give that --conditions-from.")
final class ConditionsCommand implements Action {
    @Parameters(paramLabel = "RUN", description = "The run.")
    private String run = "";

    @Option(
            names = "--out",
            paramLabel = "FILE",
            order = 1,
            description = "Also save the acceptance, with the masks as dead areas, as a table that --acceptance reads.")
    private @Nullable Path out;

    @Option(names = "--json", order = 2, description = "Print them as one JSON object.")
    private boolean json;

    @Mixin
    private ClientOptions sink;

    @Override
    public void run(Console console, StopSignal stop) {
        Summary summary = CarriedConditions.summary(run, sink.client().text(SinkClient.routeOf(run)));
        RunConditions conditions = summary.getConditions();
        console.print(json ? RecordJson.toJson(conditions).toString() : ChangeText.conditions(summary));
        if (out != null) {
            CarriedConditions.requireAcceptance(run, conditions);
            AcceptanceSpec table = Masks.applied(conditions.getAcceptance(), conditions.getMasks());
            AcceptanceTables.write(table, out);
            console.say("Wrote the acceptance to " + out + "."
                    + (new Detector(table).hasDeadSector()
                            ? " It has dead sectors, so use it with --likelihood conditional."
                            : ""));
        }
    }
}
