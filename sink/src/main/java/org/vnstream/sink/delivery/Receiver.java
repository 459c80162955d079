package org.vnstream.sink.delivery;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.vnstream.avro.Alert;
import org.vnstream.avro.AlertKind;
import org.vnstream.avro.AlertLevel;
import org.vnstream.avro.AlertState;
import org.vnstream.schemas.RecordJson;

/** An Alertmanager or a webhook, and the requests that it takes. Of its URL, only the host and port are ever shown. */
record Receiver(URI url, boolean alertmanager) {
    /** How often an Alertmanager is told again of what is firing. */
    static final Duration REMINDER = Duration.ofSeconds(30);

    /** How long it goes on believing that, so that a restart of the sink does not resolve every alert. */
    private static final Duration VALIDITY = Duration.ofMinutes(5);

    private static final int TIMEOUT_MS = 10_000;
    private static final String ALERTS_PATH = "/api/v2/alerts";

    /** Names the receiver in the history. A new password leaves it the same. */
    String key() {
        return "receiver/" + UUID.nameUUIDFromBytes(target().toString().getBytes(UTF_8));
    }

    /**
     * Posts the alerts, and returns the status of the answer. A webhook gets the first, with the others in it as a group.
     * The JDK's newer client is not used, since it refuses a host with an underscore.
     */
    int post(List<Alert> alerts) throws IOException {
        JsonNode body = alertmanager ? postable(alerts) : grouped(alerts);
        HttpURLConnection request = (HttpURLConnection) target().toURL().openConnection();
        // A read's own timeout would let an answer that trickles hold the caller for ever.
        CompletableFuture<Void> deadline = CompletableFuture.runAsync(
                request::disconnect, CompletableFuture.delayedExecutor(2 * TIMEOUT_MS, TimeUnit.MILLISECONDS));
        try {
            request.setConnectTimeout(TIMEOUT_MS);
            request.setReadTimeout(TIMEOUT_MS);
            request.setInstanceFollowRedirects(false);
            request.setDoOutput(true);
            request.setRequestProperty("Content-Type", "application/json");
            request.setRequestProperty("Accept", "*/*");
            String user = address().userInfo();
            if (user != null) {
                String pair = user.contains(":") ? user : user + ":";
                request.setRequestProperty(
                        "Authorization", "Basic " + Base64.getEncoder().encodeToString(pair.getBytes(UTF_8)));
            }
            try (OutputStream out = request.getOutputStream()) {
                out.write(body.toString().getBytes(UTF_8));
            }
            return request.getResponseCode();
        } finally {
            deadline.cancel(false);
            request.disconnect();
        }
    }

    private static JsonNode grouped(List<Alert> alerts) {
        ObjectNode first = RecordJson.toJson(alerts.get(0));
        if (alerts.size() > 1) {
            first.put(
                    "reason",
                    alerts.get(0).getReason() + " " + (alerts.size() - 1)
                            + " more alerts of runs with few events are grouped with it.");
            first.putArray("grouped")
                    .addAll(alerts.stream().skip(1).map(RecordJson::toJson).toList());
        }
        return first;
    }

    private URI target() {
        String path = url.getRawPath();
        if (alertmanager) {
            path = path.replaceFirst("(" + ALERTS_PATH + ")?/*$", "") + ALERTS_PATH;
        }
        String query = url.getRawQuery() == null ? "" : "?" + url.getRawQuery();
        return URI.create(url.getScheme() + "://" + address().hostAndPort() + path + query);
    }

    private static ArrayNode postable(List<Alert> alerts) {
        ArrayNode array = JsonNodeFactory.instance.arrayNode();
        for (Alert alert : alerts) {
            ObjectNode item = array.addObject();
            ObjectNode labels = item.putObject("labels")
                    .put("alertname", alert.getKind().name())
                    .put("service", "vnstream")
                    .put("severity", isCritical(alert) ? "critical" : "warning")
                    .put("run", alert.getRun())
                    .put("class", alert.getClass$());
            // Alertmanager takes alerts with the same labels for one, and two checks may share a kind.
            if (alert.getCheck() != null) {
                labels.put("check", alert.getCheck());
            }
            // So is a fault that has got worse, or a second one elsewhere, which must notify again.
            if (alert.getLevel() != null && alert.getStart() != null) {
                labels.put(
                        "fault",
                        alert.getId().substring(0, Math.min(8, alert.getId().length())));
            }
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

    /** An alert of format version 1 has no level. */
    private static boolean isCritical(Alert alert) {
        return alert.getLevel() == null ? alert.getKind() == AlertKind.NO_DATA : alert.getLevel() == AlertLevel.ALARM;
    }

    private WebAddress address() {
        return WebAddress.of(url).orElseThrow();
    }

    @Override
    public String toString() {
        return (alertmanager ? "alertmanager " : "webhook ") + address().hostAndPort();
    }
}
