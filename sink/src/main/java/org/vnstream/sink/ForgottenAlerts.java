package org.vnstream.sink;

import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.avro.specific.SpecificRecord;
import org.vnstream.avro.Alert;
import org.vnstream.avro.AlertState;
import org.vnstream.avro.CheckStatus;
import org.vnstream.avro.Summary;
import org.vnstream.avro.Verdict;
import org.vnstream.sink.history.History;

/**
 * Finds the alerts that nobody will resolve, because Kafka lost the state that they had fired in. A later summary of
 * their run then has no such verdict.
 */
final class ForgottenAlerts {
    private Set<String> suspects = Set.of();

    /**
     * Returns their resolutions. Call it now and then with all results read: an alert must be found twice in a row,
     * since its own resolution may come a moment after the summary.
     */
    List<SpecificRecord> resolve(History history) {
        List<Alert> found = history.firing().stream()
                .filter(alert -> history.run(alert.getRun(), alert.getClass$())
                        .filter(run -> contradicts(run, alert))
                        .isPresent())
                .toList();
        Set<String> before = suspects;
        suspects = found.stream().map(Alert::getId).collect(Collectors.toSet());
        return found.stream()
                .filter(alert -> before.contains(alert.getId()))
                .<SpecificRecord>map(alert -> resolved(alert, history))
                .toList();
    }

    private static boolean contradicts(Summary run, Alert alert) {
        return run.getActivity() != null
                && run.getActivity().getPublished().isAfter(alert.getSince())
                && Objects.requireNonNullElse(run.getChecks(), List.<CheckStatus>of()).stream()
                        .noneMatch(check -> check.getKind() == alert.getKind() && check.getVerdict() == Verdict.ALERT);
    }

    private static Alert resolved(Alert alert, History history) {
        history.run(alert.getRun(), History.ALL)
                .map(Summary::getEnd)
                .filter(end -> alert.getBegan() != null)
                .ifPresent(alert::setEnded);
        alert.setState(AlertState.RESOLVED);
        alert.setUntil(Instant.now());
        alert.setReason(alert.getReason() + " The processor no longer finds that.");
        return alert;
    }
}
