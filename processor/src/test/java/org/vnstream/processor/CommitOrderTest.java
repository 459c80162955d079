package org.vnstream.processor;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import org.junit.jupiter.api.Test;
import org.vnstream.analysis.RunAnalysis;
import org.vnstream.avro.Alert;
import org.vnstream.avro.RunState;
import org.vnstream.monitor.RunPlan;
import org.vnstream.processor.run.RunStores;
import org.vnstream.schemas.Topics;

/** Sums are written because Kafka Streams flushes its caches before a commit. Its test driver commits after each record. */
class CommitOrderTest extends TopologyTestBase {
    @Test
    void eachCommitHoldsTheSumsOfBothStagesAndNoMark() {
        sendStart();
        sendEventsAt(100, 200, 300);

        assertThat(topology.storedEntries("pending-sums")).isEqualTo(1);
        assertThat(ByteBuffer.wrap(topology.store("pending-sums").get(RunStores.key("r", 0, 0)))
                        .getLong())
                .isEqualTo(3);

        topology.settle();

        assertThat(topology.storedEntries("pending-sums")).isZero();
        assertThat(topology.storedEntries("window-sums")).isEqualTo(2);
        RunAnalysis analysis = RunPlan.of(settings).analysis();
        for (long window : new long[] {0, -1}) {
            byte[] stored = topology.store("window-sums").get(RunStores.key("r", 0, window));
            assertThat(analysis.events(analysis.decode(ByteBuffer.wrap(stored))))
                    .isEqualTo(3);
        }
    }

    @Test
    void aMarkThatWasCommittedKeepsTheRunFromBeingComplete() {
        topology.store("window-sums").put(RunStores.key("r", -1, 0), new byte[] {1});
        sendStart();
        sendEventsAt(100);
        topology.settle();
        sendEnd(1);

        assertThat(topology.run("r").getState()).isEqualTo(RunState.INCOMPLETE);
        assertThat(topology.run("r").getWarnings()).anyMatch(warning -> warning.contains("replay the run"));
        assertThat(topology.all(Topics.ALERTS, Alert.class)).anyMatch(alert -> "lost".equals(alert.getCheck()));
    }
}
