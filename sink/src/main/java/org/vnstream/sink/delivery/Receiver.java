package org.vnstream.sink.delivery;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.net.URI;
import java.net.http.HttpRequest;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import org.vnstream.avro.Alert;
import org.vnstream.avro.AlertKind;
import org.vnstream.avro.AlertState;
import org.vnstream.schemas.RecordJson;

/** An Alertmanager or a webhook, and the requests that it takes. Of its URL, only the host and port are ever shown. */
record Receiver(URI url, boolean alertmanager) {
    /** How often an Alertmanager is told again of what is firing. */
    static final Duration REMINDER = Duration.ofSeconds(30);

    /** How long it goes on believing that, so that a restart of the sink does not resolve every alert. */
    private static final Duration VALIDITY = Duration.ofMinutes(5);

    private static final String ALERTS_PATH = "/api/v2/alerts";

    /** Names the receiver in the history. A new password leaves it the same. */
    String key() {
        return "receiver/" + UUID.nameUUIDFromBytes(target().toString().getBytes(UTF_8));
    }

    /** For a webhook there must be one alert. */
    HttpRequest request(List<Alert> alerts) {
        JsonNode body = alertmanager ? postable(alerts) : RecordJson.toJson(alerts.get(0));
        HttpRequest.Builder request = HttpRequest.newBuilder(target())
                .header("Content-Type", "application/json")
                .POST(HttpRequest.BodyPublishers.ofString(body.toString()));
        if (url.getUserInfo() != null) {
            String pair = url.getUserInfo().contains(":") ? url.getUserInfo() : url.getUserInfo() + ":";
            request.header("Authorization", "Basic " + Base64.getEncoder().encodeToString(pair.getBytes(UTF_8)));
        }
        return request.build();
    }

    private URI target() {
        String path = url.getRawPath();
        if (alertmanager) {
            path = path.replaceFirst("(" + ALERTS_PATH + ")?/*$", "") + ALERTS_PATH;
        }
        String query = url.getRawQuery() == null ? "" : "?" + url.getRawQuery();
        return URI.create(url.getScheme() + "://" + hostAndPort() + path + query);
    }

    private static ArrayNode postable(List<Alert> alerts) {
        ArrayNode array = JsonNodeFactory.instance.arrayNode();
        for (Alert alert : alerts) {
            ObjectNode item = array.addObject();
            item.putObject("labels")
                    .put("alertname", alert.getKind().name())
                    .put("service", "vnstream")
                    .put("severity", alert.getKind() == AlertKind.NO_DATA ? "critical" : "warning")
                    .put("run", alert.getRun())
                    .put("class", alert.getClass$());
            item.putObject("annotations").put("summary", alert.getReason()).put("id", alert.getId());
            // An end in the past resolves the alert, and one before the start is refused.
            Instant end = alert.getState() == AlertState.FIRING
                    ? Instant.now().plus(VALIDITY)
                    : Objects.requireNonNullElse(alert.getUntil(), Instant.now());
            item.put("startsAt", (alert.getSince().isAfter(end) ? end : alert.getSince()).toString());
            item.put("endsAt", end.toString());
        }
        return array;
    }

    private String hostAndPort() {
        return url.getHost() + (url.getPort() < 0 ? "" : ":" + url.getPort());
    }

    @Override
    public String toString() {
        return (alertmanager ? "alertmanager " : "webhook ") + hostAndPort();
    }
}
