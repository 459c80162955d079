package org.vnstream.monitor;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.vnstream.analysis.sums.Sums;
import org.vnstream.analysis.sums.SumsCodec;
import org.vnstream.avro.RunSettings;
import org.vnstream.avro.RunState;
import org.vnstream.avro.Summary;
import org.vnstream.avro.Verdict;
import org.vnstream.avro.state.GoodBlocks;
import org.vnstream.schemas.Defaults;

class GoodWindowsTest {
    private static final int ENOUGH = 100;

    private final RunPlan plan = RunPlan.of(settings());
    private final GoodBlocks state = new GoodBlocks(List.of(), null, null);
    private final Map<Long, byte[]> stored = new HashMap<>();
    private final GoodWindows good = new GoodWindows(plan, state, new GoodWindows.Store() {
        @Override
        public Sums get(int classIndex, long startMs) {
            return plan.analysis().decode(ByteBuffer.wrap(stored.get(startMs)));
        }

        @Override
        public void put(int classIndex, long startMs, Sums sums) {
            stored.compute(startMs, (key, old) -> sums == null ? null : SumsCodec.encode(sums, 0));
        }
    });
    private long nextMs;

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
            good.add(nextMs, List.of(sums), verdict);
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
        good.finish();
        assertThat(stored).hasSize(1);
        assertThat(goodEvents()).isEqualTo(4025 * ENOUGH);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 7, 20, 100, 299})
    void anAlertThatReachesBackLosesWholeBlocksAndAtMostThreeTimesItsReach(int reach) {
        add(300, ENOUGH, Verdict.GOOD);
        assertThat(goodEvents()).isEqualTo(300 * ENOUGH);
        long edge = good.dropFrom(nextMs - 1000L * reach) / 1000;
        assertThat(300 - edge).isBetween((long) reach, reach <= 3 ? reach : 3L * reach);
        assertThat(goodEvents()).isEqualTo(edge * ENOUGH);
        assertThat(stored).hasSameSizeAs(state.getBlocks());
    }

    @Test
    void smallWindowsShareTheVerdictOfTheirPool() {
        add(2, 40, Verdict.NOT_JUDGED);
        assertThat(goodEvents()).isZero();
        add(1, 40, Verdict.GOOD);
        add(2, 40, Verdict.NOT_JUDGED);
        add(1, 40, Verdict.ALERT);
        add(1, ENOUGH, Verdict.NOT_JUDGED);
        add(1, ENOUGH, Verdict.GOOD);
        assertThat(goodEvents()).isEqualTo(3 * 40 + ENOUGH);
    }
}
