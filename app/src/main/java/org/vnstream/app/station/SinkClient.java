package org.vnstream.app.station;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.URLEncoder;
import java.time.Duration;
import java.time.Instant;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import org.vnstream.schemas.VnstreamException;
import org.vnstream.sink.http.ActionGuard;
import org.vnstream.sink.http.ActionRoutes;
import org.vnstream.sink.report.ShiftText;

/** Requests to a running sink. A refusal becomes a {@link VnstreamException} with the sink's own words. */
public final class SinkClient {
    private static final int CONNECT_MS = 10_000;
    private static final int ANSWER_MS = 120_000;

    /** The sink does an action only this soon, so that none is done long after its command has given up. */
    private static final Duration TIME_TO_ACT = Duration.ofSeconds(30);

    private static final ObjectMapper JSON = new ObjectMapper();

    private final String base;
    private final @Nullable String token;
    private final @Nullable String actionToken;

    public SinkClient(URI address, @Nullable String token, @Nullable String actionToken) {
        base = address.toString().replaceFirst("/*$", "");
        this.token = token;
        this.actionToken = actionToken;
    }

    /** The route of a run, below {@code /api/}. */
    public static String routeOf(String run) {
        return "runs/" + encode(run);
    }

    /** The body of a route below {@code /api/}. The query is names and values in turn, and a null value is left out. */
    public String text(String route, @Nullable Object... query) {
        StringJoiner pairs = new StringJoiner("&", "?", "").setEmptyValue("");
        for (int i = 0; i < query.length; i += 2) {
            if (query[i + 1] != null) {
                pairs.add(query[i] + "=" + encode(String.valueOf(query[i + 1])));
            }
        }
        return exchange(route + pairs, null, null);
    }

    public JsonNode json(String route, @Nullable Object... query) {
        return parse(text(route, query));
    }

    /** Returns the action's entry in the logbook. */
    public JsonNode act(String action, JsonNode fields) {
        // The deadline is by the sink's own clock, which a sink of release 0.2 does not tell.
        String now = json("actions").path("time").textValue();
        return parse(exchange(
                "actions/" + action,
                fields,
                now == null ? null : Instant.parse(now).plus(TIME_TO_ACT)));
    }

    /** The JDK's newer client is not used, since it refuses a host with an underscore. */
    private String exchange(String route, @Nullable JsonNode fields, @Nullable Instant deadline) {
        try {
            HttpURLConnection request = (HttpURLConnection)
                    URI.create(base + "/api/" + route).toURL().openConnection();
            request.setConnectTimeout(CONNECT_MS);
            request.setReadTimeout(ANSWER_MS);
            request.setInstanceFollowRedirects(false);
            if (token != null) {
                request.setRequestProperty("Authorization", "Bearer " + token);
            }
            if (deadline != null) {
                request.setRequestProperty(ActionRoutes.DEADLINE_HEADER, deadline.toString());
            }
            if (fields != null) {
                send(fields, request);
            }
            return answer(request);
        } catch (IOException e) {
            throw new VnstreamException(
                    "no answer from a sink at " + base + " (" + e.getMessage() + "): "
                            + (fields == null
                                    ? "start one, or name its address"
                                    : "its logbook shows whether the action was done"),
                    e);
        }
    }

    private void send(JsonNode fields, HttpURLConnection request) throws IOException {
        byte[] body = JSON.writeValueAsBytes(fields);
        request.setRequestProperty("Content-Type", "application/json");
        if (actionToken != null) {
            request.setRequestProperty(ActionGuard.TOKEN_HEADER, actionToken);
        }
        request.setDoOutput(true);
        request.setFixedLengthStreamingMode(body.length); // which also keeps the JDK from sending it twice
        try (OutputStream out = request.getOutputStream()) {
            out.write(body);
        }
    }

    private String answer(HttpURLConnection request) throws IOException {
        int status = request.getResponseCode();
        if (status == HttpURLConnection.HTTP_UNAUTHORIZED) {
            throw new VnstreamException(
                    "the sink at " + base + " needs its token, in VNSTREAM_HTTP_TOKEN or --http-token-file");
        }
        boolean taken = status == HttpURLConnection.HTTP_OK || status == HttpURLConnection.HTTP_ACCEPTED;
        try (InputStream in = taken ? request.getInputStream() : request.getErrorStream()) {
            String body = in == null ? "" : new String(in.readAllBytes(), UTF_8);
            if (!taken) {
                throw new VnstreamException(ShiftText.line(errorIn(body, status)));
            }
            return body;
        }
    }

    /** A sink gives its errors as JSON. A proxy before it gives its own as HTML, and then only the status helps. */
    private String errorIn(String body, int status) {
        String plain = base + " answers with the status " + status;
        try {
            return JSON.readTree(body).path("error").asText(plain);
        } catch (JsonProcessingException e) {
            return plain;
        }
    }

    private JsonNode parse(String body) {
        try {
            return JSON.readTree(body);
        } catch (JsonProcessingException e) {
            throw new VnstreamException("what answers at " + base + " is not a vnstream sink", e);
        }
    }

    private static String encode(String text) {
        return URLEncoder.encode(text, UTF_8).replace("+", "%20");
    }
}
