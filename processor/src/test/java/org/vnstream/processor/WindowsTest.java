package org.vnstream.processor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.junit.jupiter.api.Test;
import org.vnstream.avro.ClassSpec;
import org.vnstream.avro.ClassVariable;
import org.vnstream.avro.Event;
import org.vnstream.avro.EventCounts;
import org.vnstream.avro.Fit;
import org.vnstream.avro.HarmonicSummary;
import org.vnstream.avro.RunEntry;
import org.vnstream.avro.RunState;
import org.vnstream.avro.Summary;
import org.vnstream.avro.SummaryKind;
import org.vnstream.avro.TestSummary;
import org.vnstream.schemas.Topics;

class WindowsTest extends TopologyTestBase {
    @Test
    void aBusyRunPublishesItsTotalsTwiceASecondAndTheRestSeldomButAtOnceWhenItPauses() {
        settings.setWindowMs(60_000);
        sendStart();
        for (int round = 0; round < 40; round++) {
            sendEventsAt(round);
            topology.pass(Duration.ofMillis(250));
        }
        topology.settle();

        Map<SummaryKind, Long> published = topology.all(Topics.SUMMARIES, Summary.class).stream()
                .collect(Collectors.groupingBy(Summary::getKind, Collectors.counting()));
        assertThat(published.get(SummaryKind.RUN)).isBetween(20L, 22L);
        assertThat(published.get(SummaryKind.TUMBLING)).isBetween(3L, 7L);
        topology.settle();
        assertThat(fittedByWindow()).containsExactly(40L);
    }

    @Test
    void manyFreshEventsArePublishedAtEveryTick() {
        sendStart();
        for (int tick = 0; tick < 8; tick++) {
            for (int event = 0; event < 30; event++) {
                sendEventsAt(tick);
            }
            topology.pass(Duration.ofMillis(250));
        }
        topology.settle();

        assertThat(topology.all(Topics.SUMMARIES, Summary.class).stream()
                        .filter(summary -> summary.getKind() == SummaryKind.RUN)
                        .map(summary -> summary.getEvents().getFitted()))
                .contains(30L, 60L, 90L, 120L, 150L, 180L, 210L, 240L);
    }

    @Test
    void everySummaryHoldsTheMomentsOfTheFitsInItsSpan() {
        settings.setMovingWindows(3);
        sendStart();
        for (int i = 0; i < 100; i++) {
            sendEventsAt(70L * i);
            if (i % 9 == 0) {
                topology.settle();
            }
        }
        sendEnd(100);

        List<Summary> summaries = Stream.of(SummaryKind.values())
                .flatMap(kind -> topology.latest("r", "all", kind).stream())
                .toList();
        assertThat(summaries).hasSize(1 + 7 + 7);
        for (Summary summary : summaries) {
            SummaryStatistics v3 = new SummaryStatistics();
            SummaryStatistics score = new SummaryStatistics();
            for (Fit fit : topology.all(Topics.FITS, Fit.class)) {
                if (!fit.getTime().isBefore(summary.getStart()) && fit.getTime().isBefore(summary.getEnd())) {
                    v3.addValue(fit.getHarmonics().get(1).getV());
                    score.addValue(fit.getTests().get("isotropy").getScore().getStatistic());
                }
            }
            TestSummary tested = summary.getTests().get("isotropy").getScore();
            assertThat(summary.getEvents().getFitted()).isEqualTo(v3.getN());
            assertThat(summary.getHarmonics().get(1).getMean()).isCloseTo(v3.getMean(), within(1e-12));
            assertThat(summary.getHarmonics().get(1).getVariance()).isCloseTo(v3.getVariance(), within(1e-12));
            assertThat(tested.getMean()).isCloseTo(score.getMean(), within(1e-10));
            assertThat(tested.getVariance()).isCloseTo(score.getVariance(), within(1e-10));
        }
        assertThat(topology.latest("r", "all", SummaryKind.MOVING))
                .extracting(moving -> moving.getStart().toEpochMilli())
                .containsExactly(0L, 0L, 0L, 1000L, 2000L, 3000L, 4000L);
    }

    @Test
    void aWindowIsHalfOpenAndIsPublishedWhileItFills() {
        sendStart();
        sendEventsAt(0, 999, 1000);
        topology.settle();
        assertThat(fittedByWindow()).containsExactly(2L, 1L);
        assertThat(closedByWindow()).containsExactly(false, false);
        assertThat(topology.run("r").getState()).isEqualTo(RunState.RUNNING);
    }

    @Test
    void aMarkClosesTheWindowsBeforeItAndTheEndClosesTheLast() {
        sendStart();
        sendEventsAt(100, 1100, 2100);
        sendMark(1999);
        topology.settle();
        assertThat(closedByWindow()).containsExactly(true, false, false);
        sendEnd(3);
        assertThat(closedByWindow()).containsExactly(true, true, true);
        assertThat(topology.run("r").getState()).isEqualTo(RunState.COMPLETE);
        assertThat(topology.run("r").getEvents()).isEqualTo(new EventCounts(3L, 3L, 0L, null));
        assertThat(topology.all(Topics.RUNS, RunEntry.class))
                .extracting(RunEntry::getState)
                .containsExactly(RunState.RUNNING, RunState.COMPLETE);
    }

    @Test
    void aLateEventRevisesItsWindowAndTheMovingOnesThatHoldIt() {
        settings.setMovingWindows(2);
        sendStart();
        sendEventsAt(100, 1100, 2100);
        sendMark(3000);
        topology.settle();
        long revision = topology.windows("r").get(0).getRevision();
        sendEventsAt(200);
        topology.settle();
        assertThat(fittedByWindow()).containsExactly(2L, 1L, 1L);
        assertThat(topology.windows("r").get(0).getRevision()).isGreaterThan(revision);
        assertThat(closedByWindow()).containsOnly(true);
        assertThat(topology.latest("r", "all", SummaryKind.MOVING))
                .extracting(moving -> moving.getEvents().getFitted())
                .containsExactly(2L, 3L, 2L);
    }

    @Test
    void anEventPastRetentionEntersTheTotalsAloneAndCountsAsLate() {
        settings.setRetainedWindows(2);
        sendStart();
        sendEventsAt(100, 1100);
        sendMark(3000);
        sendEventsAt(200, 1200);
        sendEnd(4);
        assertThat(fittedByWindow()).containsExactly(1L, 2L);
        assertThat(topology.run("r").getEvents()).isEqualTo(new EventCounts(4L, 4L, 0L, 1L));
    }

    @Test
    void bareEventsGetTheDefaultsAndCloseWindowsAfterTheGracePeriod() {
        sendEventsAt(100, 1100, 6500, 6600);
        topology.settle();
        assertThat(topology.run("r").getHarmonics())
                .extracting(HarmonicSummary::getN)
                .containsExactly(2);
        assertThat(closedByWindow()).containsExactly(true, false, false);
    }

    @Test
    void manyBareRunsAtOnceAllCloseTheirWindows() {
        for (long timeMs : new long[] {100, 6500, 6600}) {
            for (int run = 0; run < 40; run++) {
                Event event = event(timeMs, 20);
                event.setRun("run " + run);
                send(event);
            }
        }
        topology.settle();
        assertThat(IntStream.range(0, 40))
                .allMatch(run -> topology.windows("run " + run).get(0).getClosed());
    }

    @Test
    void oneStrayTimeAmongBareEventsClosesNothing() {
        sendEventsAt(100, 200, 900_000_000, 300);
        topology.settle();
        assertThat(closedByWindow()).containsExactly(false, false);
    }

    @Test
    void anEventIsInItsClassAndInAll() {
        settings.setClasses(new ClassSpec(ClassVariable.MULTIPLICITY, List.of(0.0, 50.0, 100.0)));
        sendStart();
        List.of(30, 49, 50, 100).forEach(multiplicity -> send(event(0, multiplicity)));
        sendEnd(4);
        assertThat(topology.run("r").getClasses()).containsExactly("all", "0-50", "50-100");
        for (SummaryKind kind : SummaryKind.values()) {
            assertThat(topology.run("r").getClasses())
                    .extracting(name ->
                            topology.latest("r", name, kind).get(0).getEvents().getFitted())
                    .containsExactly(4L, 2L, 1L);
        }
    }

    @Test
    void theStoredWindowsStayBoundedAndGoWhenTheRunEnds() {
        settings.setRetainedWindows(5);
        sendStart();
        for (int window = 0; window < 60; window++) {
            sendEventsAt(1000L * window);
            sendMark(1000L * window);
            topology.settle();
            // Retained ones, those that a moving window reaches back to, the open one, the totals, and the pool that
            // waits for a verdict.
            assertThat(topology.storedEntries("window-sums")).isLessThanOrEqualTo(5 + 5 + 1 + 1 + 1);
        }
        sendEnd(60);
        assertThat(topology.storedEntries("window-sums")).isEqualTo(1);
        assertThat(topology.storedEntries("agenda") + topology.storedEntries("pending-sums"))
                .isZero();
    }

    @Test
    void aRunIsCompleteOnlyAfterABacklogOfWindowsIsAllPublished() {
        sendStart();
        for (int window = 0; window < 1500; window++) {
            send(event(1000L * window, 20));
        }
        sendEnd(1500);
        topology.settle();
        List<Summary> published = topology.all(Topics.SUMMARIES, Summary.class);
        assertThat(published)
                .filteredOn(summary -> summary.getState() == RunState.COMPLETE)
                .containsExactly(published.get(published.size() - 1));
        assertThat(closedByWindow()).hasSize(1500).containsOnly(true);
    }
}
