package org.vnstream.processor;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.vnstream.avro.Event;
import org.vnstream.avro.EventCounts;
import org.vnstream.avro.EventStatus;
import org.vnstream.avro.Fit;
import org.vnstream.avro.Rejection;
import org.vnstream.avro.RunEntry;
import org.vnstream.avro.RunState;
import org.vnstream.avro.Summary;
import org.vnstream.schemas.FloatColumn;
import org.vnstream.schemas.RecordCodec;
import org.vnstream.schemas.Topics;

class BadRecordsTest extends TopologyTestBase {
    private List<Rejection> rejections() {
        return topology.all(Topics.REJECTED, Rejection.class);
    }

    private void sendBytes(String key, byte[] value) {
        topology.send(Topics.EVENTS, key == null ? null : key.getBytes(StandardCharsets.UTF_8), value, topology.now());
    }

    @Test
    void invalidEventsAreRejectedWithTheirReasonsAndTheRunGoesOn() {
        sendStart();
        List<Event> events = Stream.generate(() -> event(0, 60)).limit(5).toList();
        FloatColumn.values(events.get(0).getPhi())[3] = Float.NaN;
        FloatColumn.values(events.get(1).getPhi())[3] = Float.POSITIVE_INFINITY;
        events.get(2).setWeight(Collections.nCopies(60, -1f));
        events.get(3).setPt(FloatColumn.of(1, 2));
        events.forEach(this::send);
        sendEnd(5);
        assertThat(rejections())
                .extracting(Rejection::getReason)
                .satisfiesExactly(
                        reason -> assertThat(reason).contains("NaN"),
                        reason -> assertThat(reason).containsIgnoringCase("infinit"),
                        reason -> assertThat(reason).contains("weight"),
                        reason -> assertThat(reason).contains("pt", "2", "60"));
        assertThat(topology.run("r").getEvents()).isEqualTo(new EventCounts(5L, 1L, 4L, null));
        assertThat(topology.run("r").getState()).isEqualTo(RunState.COMPLETE);
        assertThat(topology.windows("r").get(0).getEvents().getRejected()).isEqualTo(4);
    }

    @Test
    void aValidEventThatCannotBeFittedGoesToFitsAndCountsAsRejected() {
        sendStart();
        send(event(0, 0));
        sendEnd(1);
        assertThat(rejections()).isEmpty();
        assertThat(topology.all(Topics.FITS, Fit.class))
                .extracting(Fit::getStatus)
                .containsExactly(EventStatus.TOO_FEW_PARTICLES);
        assertThat(topology.run("r").getEvents()).isEqualTo(new EventCounts(1L, 0L, 1L, null));
    }

    @Test
    void aValueThatDoesNotDecodeBelongsToTheRunInItsKeyAndKeepsItsHead() {
        sendStart();
        byte[] garbage = new byte[100_000];
        garbage[65_535] = 7;
        sendBytes("r/0", garbage);
        sendBytes("r/1", null);
        sendEnd(2);
        Rejection first = rejections().get(0);
        assertThat(first.getRun()).isEqualTo("r");
        assertThat(first.getOffset()).isEqualTo(1);
        assertThat(first.getLength()).isEqualTo(100_000);
        assertThat(first.getHead()).isEqualTo(ByteBuffer.wrap(garbage, 0, 65_536));
        assertThat(rejections().get(1).getLength()).isNull();
        assertThat(topology.run("r").getState()).isEqualTo(RunState.COMPLETE);
    }

    @Test
    void aRecordWithNoUsableKeyIsCountedOutsideAnyRun() {
        sendBytes(null, new byte[3]);
        sendBytes("no slash", RecordCodec.encode(new RunEntry("r", RunState.IDLE, settings, null)));
        topology.settle();
        assertThat(rejections()).extracting(Rejection::getRun).containsExactly(null, null);
        assertThat(topology.all(Topics.SUMMARIES, Summary.class)).isEmpty();
        assertThat(meters.get("vnstream.processor.refused.records")
                        .tag("scope", "none")
                        .counter()
                        .count())
                .isEqualTo(2);
    }

    @Test
    void aWildTimeIsRejectedAndClosesNoWindowEvenIfItsStampIsAsWild() {
        Instant far = Instant.parse("2200-01-01T00:00:00Z");
        long nowMs = topology.now().toEpochMilli();
        sendEventsAt(nowMs, far.toEpochMilli(), far.toEpochMilli(), -5);
        topology.send(Topics.EVENTS, null, RecordCodec.encode(event(far.toEpochMilli(), 60)), far);
        sendMark(far.toEpochMilli());
        topology.settle();
        assertThat(rejections()).hasSize(5);
        assertThat(closedByWindow()).containsExactly(false);
        assertThat(topology.run("r").getEvents()).isEqualTo(new EventCounts(null, 1L, 4L, null));
    }

    @Test
    void aSecondStartOrEndAndWhatFollowsTheEndChangeNothing() {
        sendStart();
        sendEventsAt(0);
        settings.setHarmonics(List.of(5));
        sendStart();
        sendEventsAt(1);
        sendEnd(2);
        sendEventsAt(2);
        sendEnd(3);
        Summary run = topology.run("r");
        assertThat(run.getState()).isEqualTo(RunState.COMPLETE);
        assertThat(run.getEvents()).isEqualTo(new EventCounts(2L, 2L, 0L, null));
        assertThat(run.getHarmonics()).hasSize(3);
        assertThat(run.getRefusedRecords()).isEqualTo(3);
        assertThat(rejections()).hasSize(3);
    }

    @Test
    void invalidSettingsRejectTheRunsEventsAndSayWhy() {
        settings.setWindowMs(0);
        sendStart();
        sendEventsAt(0);
        sendEnd(1);
        assertThat(rejections())
                .hasSize(2)
                .allSatisfy(one -> assertThat(one.getReason()).contains("the window must be"));
        assertThat(topology.run("r").getEvents()).isEqualTo(new EventCounts(1L, 0L, 1L, null));
        assertThat(topology.run("r").getWarnings()).anyMatch(warning -> warning.contains("the window must be"));
    }

    @Test
    void aStartThatDoesNotDecodeDoesNotLeaveTheRunToTheDefaults() {
        sendBytes("r/start", new byte[12]);
        sendEventsAt(0);
        sendEnd(1);
        assertThat(topology.run("r").getEvents()).isEqualTo(new EventCounts(1L, 0L, 1L, null));
        assertThat(topology.run("r").getWarnings()).anyMatch(warning -> warning.contains("start cannot be read"));
    }

    @Test
    void anEndThatCountsMoreThanArrivedLeavesTheRunIncomplete() {
        sendStart();
        sendEventsAt(0);
        sendEnd(2);
        assertThat(topology.run("r").getState()).isEqualTo(RunState.INCOMPLETE);
        assertThat(topology.run("r").getWarnings()).contains("The producer sent 2 events and 1 arrived.");
    }
}
