package org.vnstream.sink.delivery;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.URLEncoder;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.Alert;
import org.vnstream.avro.AlertKind;
import org.vnstream.avro.AlertLevel;
import org.vnstream.avro.AlertState;
import org.vnstream.schemas.WebAddress;
import org.vnstream.schemas.WebRequest;
import org.vnstream.sink.history.LogEntry;

/**
 * An Alertmanager or a webhook, and the requests that it takes.
 *
 * @param name for messages and metrics. Of the URL it has only the host and port
 */
record Receiver(URI url, boolean alertmanager, String name) {
    /** How often an Alertmanager is told again of what is firing. */
    static final Duration REMINDER = Duration.ofSeconds(30);

    /** How long an Alertmanager keeps an alert firing without a reminder. It is long enough for the sink to restart. */
    static final Duration VALIDITY = Duration.ofMinutes(5);

    private static final int MOST_ANSWER_BYTES = 64 * 1024;
    private static final String ALERTS_PATH = "/api/v2/alerts";

    /** The receivers of one kind. Further ones on the same host are numbered, in the order given. */
    static List<Receiver> of(List<URI> urls, boolean alertmanager) {
        Map<String, Integer> counts = new HashMap<>();
        List<Receiver> receivers = new ArrayList<>();
        for (URI url : urls) {
            String name = (alertmanager ? "alertmanager " : "webhook ")
                    + WebAddress.of(url).orElseThrow();
            int count = counts.merge(name, 1, Integer::sum);
            receivers.add(new Receiver(url, alertmanager, count == 1 ? name : name + " #" + count));
        }
        return receivers;
    }

    /** Names the receiver in the history. A new password leaves it the same. */
    String key() {
        return "receiver/"
                + UUID.nameUUIDFromBytes(
                        request("POST", ALERTS_PATH, null).target().toString().getBytes(UTF_8));
    }

    /**
     * Posts the alerts, and returns the status of the answer. A webhook gets the first, with the others in it as a group.
     */
    int post(List<Alert> alerts, Function<Alert, Optional<LogEntry>> acknowledgements) throws IOException {
        if (!alertmanager) {
            return request("POST", "", WebhookMessage.of(alerts, url)).send(HttpURLConnection::getResponseCode);
        }
        Answer answer = postToAlertmanager(alerts, acknowledgements, Instant.MAX);
        // An Alertmanager ignores an end that lies ahead of its own clock, so the end is sent again by that clock.
        boolean ahead = alerts.stream()
                .anyMatch(alert ->
                        alert.getState() == AlertState.RESOLVED && endOf(alert).isAfter(answer.time));
        return (ahead && answer.status / 100 == 2 ? postToAlertmanager(alerts, acknowledgements, answer.time) : answer)
                .status;
    }

    /** Makes or renews an Alertmanager's silence, and returns its id. Empty if it is refused. */
    Optional<String> postSilence(JsonNode silence) throws IOException {
        return request("POST", "/api/v2/silences", silence)
                .send(Receiver::json)
                .map(made -> made.path("silenceID").asText());
    }

    /** A silence as the Alertmanager has it. Empty if it has lost it. */
    Optional<JsonNode> silence(String id) throws IOException {
        return request("GET", "/api/v2/silence/" + URLEncoder.encode(id, UTF_8), null)
                .send(Receiver::json);
    }

    /** Ends an Alertmanager's silence. One that has lapsed cannot be ended, so the answer does not matter. */
    void endSilence(String id) throws IOException {
        request("DELETE", "/api/v2/silence/" + URLEncoder.encode(id, UTF_8), null)
                .send(HttpURLConnection::getResponseCode);
    }

    /** A status, and the time by the server's clock. */
    private record Answer(int status, Instant time) {}

    private Answer postToAlertmanager(
            List<Alert> alerts, Function<Alert, Optional<LogEntry>> acknowledgements, Instant resolvedBy)
            throws IOException {
        return request("POST", ALERTS_PATH, postable(alerts, acknowledgements, resolvedBy))
                .send(answer -> new Answer(
                        answer.getResponseCode(),
                        answer.getDate() > 0 ? Instant.ofEpochMilli(answer.getDate()) : Instant.MAX));
    }

    private static Optional<JsonNode> json(HttpURLConnection answer) throws IOException {
        return answer.getResponseCode() / 100 == 2
                ? Optional.of(
                        new ObjectMapper().readTree(answer.getInputStream().readNBytes(MOST_ANSWER_BYTES)))
                : Optional.empty();
    }

    private static Instant endOf(Alert alert) {
        return Objects.requireNonNullElse(
                alert.getUntil(), Instant.now().plus(alert.getState() == AlertState.FIRING ? VALIDITY : Duration.ZERO));
    }

    private WebRequest request(String method, String ofAlertmanager, @Nullable JsonNode body) {
        String path = url.getRawPath();
        if (alertmanager) {
            path = path.replaceFirst("(" + ALERTS_PATH + ")?/*$", "") + ofAlertmanager;
        }
        String query = url.getRawQuery() == null ? "" : "?" + url.getRawQuery();
        return new WebRequest(method, url, path + query, body);
    }

    private static ArrayNode postable(
            List<Alert> alerts, Function<Alert, Optional<LogEntry>> acknowledgements, Instant resolvedBy) {
        ArrayNode array = JsonNodeFactory.instance.arrayNode();
        for (Alert alert : alerts) {
            ObjectNode item = array.addObject();
            item.set("labels", labels(alert));
            ObjectNode annotations = item.putObject("annotations")
                    .put("summary", alert.getReason())
                    .put("id", alert.getId());
            acknowledgements
                    .apply(alert)
                    .ifPresent(entry ->
                            annotations.put("acknowledged_by", entry.by()).put("note", entry.note()));
            // An end in the past resolves the alert, and one before the start is refused.
            Instant end = alert.getState() == AlertState.FIRING
                    ? endOf(alert)
                    : Collections.min(List.of(endOf(alert), resolvedBy));
            item.put("startsAt", (alert.getSince().isAfter(end) ? end : alert.getSince()).toString());
            item.put("endsAt", end.toString());
        }
        return array;
    }

    /** What an Alertmanager knows an alert by. */
    static ObjectNode labels(Alert alert) {
        ObjectNode labels = JsonNodeFactory.instance
                .objectNode()
                .put("alertname", alert.getKind().name())
                .put("service", "vnstream")
                .put("severity", isCritical(alert) ? "critical" : "warning")
                .put("run", alert.getRun())
                .put("class", alert.getClass$());
        // Alertmanager takes alerts with the same labels for one, and two checks may share a kind.
        if (alert.getCheck() != null) {
            labels.put("check", alert.getCheck());
        }
        // A fault that has got worse, or a second one elsewhere, needs a label of its own to notify again.
        if (alert.getLevel() != null && alert.getStart() != null) {
            labels.put(
                    "fault",
                    alert.getId().substring(0, Math.min(8, alert.getId().length())));
        }
        return labels;
    }

    /** An alert of format version 1 has no level. */
    static boolean isCritical(Alert alert) {
        return alert.getLevel() == null ? alert.getKind() == AlertKind.NO_DATA : alert.getLevel() == AlertLevel.ALARM;
    }

    @Override
    public String toString() {
        return name;
    }
}
