package org.vnstream.app.options;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.vnstream.analysis.detector.Conditions;
import org.vnstream.analysis.detector.Detector;
import org.vnstream.avro.Change;
import org.vnstream.avro.LikelihoodKind;
import org.vnstream.avro.RunConditions;
import org.vnstream.avro.RunSettings;
import org.vnstream.avro.Summary;
import org.vnstream.schemas.VnstreamException;

/** The conditions that one run ended with, as the start of another. */
public final class CarriedConditions {
    /** The id of the change that holds the masks. As a change they stay apart from the acceptance, and can be undone. */
    private static final String CHANGE = "conditions-from";

    private CarriedConditions() {}

    /** Reads a run's summary, which must have its conditions. */
    public static Summary summary(String name, String json) {
        Summary summary = ReferenceFile.summary(name, ReferenceFile.parse(name, json));
        if (summary.getConditions() == null) {
            throw new VnstreamException(
                    name + " does not show its conditions: it is of one class, or an older vnstream took it");
        }
        return summary;
    }

    /** Fails if the summary had no room for the acceptance. */
    public static void requireAcceptance(String name, RunConditions conditions) {
        if (conditions.getAcceptanceLeftOut()) {
            throw new VnstreamException(
                    "the acceptance of " + name + " is too large for its summary, which has room for 20 kB while the"
                            + " run is running and for 200 kB afterwards: give the table itself to --acceptance");
        }
    }

    /** {@code withAcceptance} is false if the new run has been given one of its own. */
    static void apply(String name, String json, RunSettings settings, boolean withAcceptance) {
        RunConditions conditions = summary(name, json).getConditions();
        if (withAcceptance) {
            requireAcceptance(name, conditions);
            settings.setAcceptance(conditions.getAcceptance());
            if (new Detector(conditions.getAcceptance()).hasDeadSector()) {
                settings.setLikelihood(LikelihoodKind.CONDITIONAL);
            }
        }
        settings.setTolerances(conditions.getTolerances().isEmpty() ? null : conditions.getTolerances());
        List<Change> changes = new ArrayList<>(Conditions.changes(settings));
        changes.removeIf(change -> change.getId().equals(CHANGE));
        if (!conditions.getMasks().isEmpty()) {
            changes.add(
                    0,
                    new Change(
                            "",
                            CHANGE,
                            Instant.EPOCH,
                            "the run before",
                            "As " + name + " ended.",
                            List.of(),
                            false,
                            null,
                            conditions.getMasks(),
                            false));
        }
        settings.setChanges(changes.isEmpty() ? null : changes);
    }
}
