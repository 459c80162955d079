package org.vnstream.app.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.common.utils.Utils;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.vnstream.app.rig.Child;
import org.vnstream.app.rig.Http;
import org.vnstream.app.rig.Pipeline;
import org.vnstream.app.rig.Published;
import org.vnstream.avro.AlertKind;

@Tag("long")
class ProcessorFaultsTest extends FaultTestBase {
    @Test
    void aProcessorKilledWithItsStateKeptLosesAndDoublesNothing() {
        killAndRestart(false);
    }

    @Test
    void aProcessorKilledWithItsStateDeletedLosesAndDoublesNothing() {
        killAndRestart(true);
    }

    @Test
    void aSecondProcessorJoinsAndTheFirstLeaves() {
        try (Pipeline pipeline = new Pipeline(folder.resolve("cluster"), 6)) {
            Child first = startProcessor(pipeline.cluster(), "first");
            List<Http> second = new ArrayList<>();
            sendThrough(
                    pipeline.cluster(),
                    pipeline.published(),
                    () -> second.add(new Http(
                            startProcessor(pipeline.cluster(), "second").awaitLine("Processor: "))),
                    () -> {
                        Published.eventually(() -> assertThat(second.get(0).metric("vnstream_processor_events_total"))
                                .isPositive());
                        assertThat(first.stop()).as(first::output).isZero();
                    });
            assertNothingLostOrDoubled(pipeline.published());
        }
    }

    private void killAndRestart(boolean deleteState) {
        try (Pipeline pipeline = new Pipeline(folder.resolve("cluster"), 6)) {
            Child first = startProcessor(pipeline.cluster(), "state");
            sendThrough(pipeline.cluster(), pipeline.published(), () -> {
                first.kill();
                if (deleteState) {
                    assertThatCode(() -> Utils.delete(folder.resolve("state").toFile()))
                            .doesNotThrowAnyException();
                }
                startProcessor(pipeline.cluster(), "state");
            });
            assertNothingLostOrDoubled(pipeline.published());
            assertThat(pipeline.published().alerts(RUN)).noneMatch(alert -> alert.getKind() == AlertKind.NO_DATA);
        }
    }
}
