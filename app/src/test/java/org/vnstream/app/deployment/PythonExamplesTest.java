package org.vnstream.app.deployment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.vnstream.app.rig.Child;
import org.vnstream.app.rig.Cli;
import org.vnstream.app.rig.Pipeline;
import org.vnstream.app.rig.Programs;
import org.vnstream.avro.EventCounts;
import org.vnstream.avro.RunState;
import org.vnstream.avro.Summary;
import org.vnstream.schemas.Defaults;

class PythonExamplesTest {
    @Test
    void oneProgramSendsARunAndTheOtherReadsItsSummaries(@TempDir Path folder) {
        Programs.require(
                Programs.succeeds(Programs.PYTHON, "-c", "import avro, confluent_kafka"),
                "python3-avro or python3-confluent-kafka");
        try (Pipeline pipeline = new Pipeline(folder, 3).withProcessor();
                Child reader = example(folder, "read_summaries.py", pipeline);
                Child sender = example(folder, "send_events.py", pipeline)) {
            assertThat(sender.awaitExit()).as(sender::output).isZero();
            Summary run = pipeline.published().awaitState("from-python", RunState.COMPLETE);
            assertThat(run.getEvents()).isEqualTo(new EventCounts(200L, 200L, 0L, null));
            assertThat(run.getSettings().getWindowMs()).isEqualTo(1000);
            assertThat(run.getSettings().getIdleMs())
                    .isEqualTo(Defaults.settings().getIdleMs());
            assertThat(run.getHarmonics().get(0).getRms()).isCloseTo(0.1, within(0.008));

            assertThat(reader.awaitExit()).as(reader::output).isZero();
            assertThat(reader.output())
                    .contains(" events  v2 = ")
                    .contains(String.format(
                            Locale.ROOT,
                            "COMPLETE: 200 fitted  v2 = %.4f",
                            run.getHarmonics().get(0).getMean()));
        }
    }

    private static Child example(Path folder, String name, Pipeline pipeline) {
        String script = Cli.ROOT.resolve("examples").resolve(name).toString();
        return new Child(
                folder,
                Map.of(),
                List.of(
                        Programs.PYTHON,
                        "-B",
                        script,
                        "from-python",
                        pipeline.cluster().bootstrapServers()));
    }
}
