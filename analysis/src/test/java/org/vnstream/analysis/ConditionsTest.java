package org.vnstream.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.vnstream.analysis.detector.Conditions;
import org.vnstream.avro.AcceptanceCell;
import org.vnstream.avro.AcceptanceKind;
import org.vnstream.avro.AcceptanceSpec;
import org.vnstream.avro.Change;
import org.vnstream.avro.Event;
import org.vnstream.avro.RunSettings;
import org.vnstream.schemas.Defaults;

class ConditionsTest {
    private static Change change(String id, int second) {
        return new Change("r", id, Instant.ofEpochSecond(second), "Ada", "", List.of(), true, null, List.of(), false);
    }

    @Test
    void aChangeWithoutAnIdIsNotUndoneByALaterOneThatUndoesNothing() {
        RunSettings settings = Conditions.with(Conditions.with(Defaults.settings(), change("", 1)), change("b", 2));
        assertThat(Conditions.inForce(settings, Instant.MAX))
                .extracting(Change::getId)
                .containsExactly("", "b");
    }

    private static AcceptanceSpec tableOfRun(String run) {
        AcceptanceCell cell = new AcceptanceCell(null, null, null, null, List.of(1f), null, null, run);
        return new AcceptanceSpec(AcceptanceKind.TABLE, List.of(), List.of(cell));
    }

    @Test
    void theAcceptanceInForceDecidesWhichRunsAreTaken() {
        RunSettings settings = Defaults.settings();
        settings.setAcceptance(tableOfRun("earlier"));
        Change change = change("a", 1);
        change.setAcceptance(tableOfRun("r"));
        RunAnalysis analysis = RunAnalysis.of(Conditions.with(settings, change));
        Event event = TestEvents.flowing(0, 100);
        assertThatThrownBy(() -> analysis.analyse(event)).hasMessageContaining("has no rows for the run");

        event.setTime(change.getTime());
        analysis.requireColumns(event);
        assertThat(analysis.analyse(event).flow.multiplicity()).isEqualTo(100);
        event.setRun("earlier");
        assertThatThrownBy(() -> analysis.analyse(event)).hasMessageContaining("has no rows for the run");
    }
}
