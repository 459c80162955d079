package org.vnstream.sink;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.vnstream.avro.Alert;
import org.vnstream.avro.AlertKind;
import org.vnstream.avro.CheckStatus;
import org.vnstream.avro.Summary;
import org.vnstream.avro.Verdict;

class ForgottenAlertsTest extends SinkTest {
    @Test
    void anAlertIsResolvedOnceALaterSummaryHasTwiceBeenFoundWithoutIt() {
        Summary holding = Results.run("holding", "all", 1, 0.08);
        holding.setChecks(List.of(new CheckStatus(AlertKind.ACCEPTANCE, Verdict.ALERT, "Weak.")));
        Summary earlier = Results.run("earlier", "all", 1, 0.08);
        earlier.getActivity().setPublished(earlier.getActivity().getFirstSent());
        feed(holding, earlier, Results.run("forgotten", "all", 1, 0.08));
        for (String run : List.of("holding", "earlier", "forgotten", "without summary")) {
            Alert alert = Results.firing(run, run, "Weak.");
            alert.setSince(holding.getActivity().getPublished().minusMillis(1));
            feed(alert);
        }

        ForgottenAlerts forgotten = new ForgottenAlerts();
        assertThat(forgotten.resolve(sink().history())).isEmpty();
        feed(forgotten.resolve(sink().history()));
        assertThat(sink().history().firing())
                .extracting(Alert::getRun)
                .containsExactlyInAnyOrder("holding", "earlier", "without summary");
    }
}
