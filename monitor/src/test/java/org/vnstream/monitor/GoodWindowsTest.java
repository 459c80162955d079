package org.vnstream.monitor;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.vnstream.analysis.sums.Sums;
import org.vnstream.avro.RunSettings;
import org.vnstream.avro.RunState;
import org.vnstream.avro.Summary;
import org.vnstream.avro.TimeSpan;
import org.vnstream.avro.Verdict;
import org.vnstream.avro.state.GoodBlocks;
import org.vnstream.schemas.Defaults;

class GoodWindowsTest {
    private static final int ENOUGH = 100;

    private final RunPlan plan = RunPlan.of(settings());
    private final GoodBlocks state = GoodWindows.noBlocks(null);
    private final Map<List<Long>, byte[]> stored = new HashMap<>();
    private final GoodWindows good = new GoodWindows(plan, state, new BlocksInMemory(plan.analysis(), stored));
    private long nextMs;
    private boolean defers = true;

    private static RunSettings settings() {
        RunSettings settings = Defaults.settings();
        settings.setWindowMs(1000);
        settings.setCheckMinEvents(ENOUGH);
        return settings;
    }

    private void add(int windows, int events, Verdict verdict) {
        for (int i = 0; i < windows; i++, nextMs += 1000) {
            Sums sums = plan.analysis().emptySums();
            plan.analysis().addInvalid(sums, events);
            good.add(nextMs, List.of(sums), verdict, defers);
        }
    }

    private long goodEvents() {
        Summary run = plan.analysis().summarise(plan.analysis().emptySums(), false);
        run.setState(RunState.RUNNING);
        good.addTo(run, 0, sums -> plan.analysis().summarise(sums, false));
        return run.getGood().getEvents().getRejected();
    }

    @Test
    void blocksDoubleInLengthWithTheirAge() {
        add(25, ENOUGH, Verdict.GOOD);
        assertThat(state.getBlocks())
                .extracting(block -> block.getEvents() / ENOUGH)
                .containsExactly(8L, 8L, 4L, 2L, 1L, 1L, 1L);
        add(4000, ENOUGH, Verdict.GOOD);
        assertThat(stored).hasSizeLessThanOrEqualTo(4 + 2 * 11);
        assertThat(goodEvents()).isEqualTo(4025 * ENOUGH);
        good.finish(Long.MAX_VALUE);
        assertThat(stored).hasSize(1);
        assertThat(goodEvents()).isEqualTo(4025 * ENOUGH);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 7, 20, 100, 299})
    void anAlertThatReachesBackLosesWholeBlocksAndAtMostThreeTimesItsReach(int reach) {
        add(300, ENOUGH, Verdict.GOOD);
        assertThat(goodEvents()).isEqualTo(300 * ENOUGH);
        long edge = good.drop(nextMs - 1000L * reach, Long.MAX_VALUE).getStart().getEpochSecond();
        assertThat(300 - edge).isBetween((long) reach, reach <= 3 ? reach : 3L * reach);
        assertThat(goodEvents()).isEqualTo(edge * ENOUGH);
        assertThat(stored).hasSameSizeAs(state.getBlocks());
    }

    @Test
    void windowsThatWaitBecomeGoodWithALaterOneUnlessAnAlertOrAnUnjudgedWindowComesBetween() {
        add(2, 40, Verdict.NOT_JUDGED);
        assertThat(goodEvents()).isZero();
        add(1, 40, Verdict.GOOD);
        add(40, ENOUGH, Verdict.NOT_JUDGED);
        assertThat(stored).hasSizeLessThan(20);
        good.drop(nextMs - 1000, Long.MAX_VALUE);
        add(1, ENOUGH, Verdict.ALERT);
        add(1, ENOUGH, Verdict.GOOD);
        long before = goodEvents();
        assertThat(before).isBetween(3 * 40 + 36L * ENOUGH, 3 * 40 + 40L * ENOUGH);
        assertThat(state.getHindsight())
                .extracting(TimeSpan::getStart)
                .containsExactly(Instant.EPOCH, Instant.ofEpochSecond(44));

        add(3, ENOUGH, Verdict.NOT_JUDGED);
        defers = false;
        add(1, ENOUGH, Verdict.NOT_JUDGED);
        add(1, ENOUGH, Verdict.GOOD);
        assertThat(goodEvents()).isEqualTo(before + ENOUGH);
    }
}
