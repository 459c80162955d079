package org.vnstream.processor.merging;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.vnstream.analysis.RunAnalysis;
import org.vnstream.analysis.sums.Sums;
import org.vnstream.avro.Event;
import org.vnstream.avro.RunSettings;
import org.vnstream.schemas.Defaults;

class UnfoldingsTest {
    @Test
    void theGoodWindowsAreStillSummarisedJustAfterAnAlertHasTakenThemAll() {
        RunSettings settings = Defaults.settings();
        settings.setUnfold(true);
        RunAnalysis analysis = RunAnalysis.of(settings);
        Event event = new Event();
        event.setRun("r");
        event.setTime(Instant.EPOCH);
        event.setPhi(IntStream.range(0, 100).mapToObj(i -> i * 0.0628f).toList());
        Sums good = analysis.emptySums();
        analysis.add(analysis.analyse(event), good);
        Unfoldings unfoldings = new Unfoldings();

        assertThat(unfoldings.summarise(analysis, good, 0, 0).getHarmonics()).isNotEmpty();
        assertThat(unfoldings.summarise(analysis, analysis.emptySums(), 0, 250))
                .isEqualTo(analysis.summarise(analysis.emptySums(), true));
    }
}
