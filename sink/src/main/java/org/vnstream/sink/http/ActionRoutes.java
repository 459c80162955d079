package org.vnstream.sink.http;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.config.RoutesConfig;
import io.javalin.http.BadRequestResponse;
import io.javalin.http.Context;
import io.javalin.http.Handler;
import io.javalin.http.HttpResponseException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.time.Instant;
import java.util.Objects;
import java.util.concurrent.Semaphore;
import java.util.function.BiFunction;
import org.vnstream.sink.actions.ActionDispatcher;
import org.vnstream.sink.actions.ActionRequest;
import org.vnstream.sink.actions.Refusal;
import org.vnstream.sink.report.Times;

/** The only routes that change anything, and those that say what they would do. */
public final class ActionRoutes {
    /** Gives the time, by the sink's clock, after which an action must no longer be done. */
    public static final String DEADLINE_HEADER = "X-Action-Deadline";

    /** Room for a large acceptance table. */
    private static final int MAX_BODY_BYTES = 8 * 1024 * 1024;

    /** These requests wait for Kafka and for receivers, and must leave threads for {@code /health}. */
    private static final int MOST_AT_ONCE = 6;

    /** Room for the 2 MB of numbers that a run's settings can hold. Each token can take 100 bytes of memory. */
    private static final int MAX_TOKENS = 600_000;

    /** Larger bodies are taken one at a time, to bound the memory. */
    private static final int LARGE_BODY_BYTES = 100_000;

    private static final ObjectMapper STRICT = JsonMapper.builder(JsonFactory.builder()
                    .streamReadConstraints(StreamReadConstraints.builder()
                            .maxTokenCount(MAX_TOKENS)
                            .build())
                    .build())
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .build();

    private final Semaphore largeBody = new Semaphore(1);
    private final ActionDispatcher dispatcher;
    private final ActionGuard guard;
    private final BiFunction<String, String, JsonNode> previews;

    /** {@code previews} gives what a correction would do, from the names of a run and an alert. */
    public ActionRoutes(ActionDispatcher dispatcher, ActionGuard guard, BiFunction<String, String, JsonNode> previews) {
        this.previews = previews;
        this.dispatcher = dispatcher;
        this.guard = guard;
    }

    public void addTo(RoutesConfig routes) {
        routes.get("/api/actions", limited(this::offer));
        routes.get("/api/runs/{id}/correction", limited(context -> {
            String alert = Objects.requireNonNullElse(new Parameters(context, "alert").text("alert"), "");
            WebServer.send(context, previews.apply(context.pathParam("id"), alert));
        }));
        Handler action = limited(this::act);
        routes.post("/api/actions/{name}", context -> {
            guard.check(context);
            action.handle(context);
        });
    }

    private void act(Context context) throws IOException {
        String given = context.header(DEADLINE_HEADER);
        Instant deadline = given == null
                ? Instant.MAX
                : Instant.ofEpochMilli(Times.parseMs(given)
                        .orElseThrow(() -> new BadRequestResponse(DEADLINE_HEADER + " must be " + Times.FORMS)));
        byte[] head = context.bodyInputStream().readNBytes(LARGE_BODY_BYTES);
        boolean large = head.length == LARGE_BODY_BYTES;
        if (large && !largeBody.tryAcquire()) {
            throw new HttpResponseException(429, "another large request is under way: try again in a moment");
        }
        try {
            JsonNode body = parse(new SequenceInputStream(new ByteArrayInputStream(head), context.bodyInputStream()));
            JsonNode entry = dispatcher
                    .perform(context.pathParam("name"), body, deadline)
                    .toJson();
            WebServer.send(context.status(entry.has("waiting") ? 202 : 200), entry);
        } finally {
            largeBody.release(large ? 1 : 0);
        }
    }

    private static Handler limited(Handler handler) {
        Semaphore room = new Semaphore(MOST_AT_ONCE);
        return context -> {
            if (!room.tryAcquire()) {
                throw new HttpResponseException(
                        429, MOST_AT_ONCE + " such requests are under way: try again in a moment");
            }
            try {
                handler.handle(context);
            } catch (Refusal refusal) {
                throw new HttpResponseException(statusOf(refusal), String.valueOf(refusal.getMessage()));
            } finally {
                room.release();
            }
        };
    }

    private void offer(Context context) {
        ObjectNode json = STRICT.createObjectNode()
                .put("time", Instant.now().toString())
                .put("needsToken", guard.needsToken())
                .put("maxName", ActionRequest.MAX_NAME)
                .put("maxNote", ActionRequest.MAX_NOTE);
        ArrayNode available = json.putArray("available");
        ObjectNode lacking = json.putObject("lacking");
        guard.whyOff(context)
                .ifPresentOrElse(
                        why -> dispatcher.names().forEach(name -> lacking.put(name, why)),
                        () -> dispatcher.lacking().forEach(lacking::put));
        dispatcher.names().stream().filter(name -> !lacking.has(name)).forEach(available::add);
        WebServer.send(context, json);
    }

    private static int statusOf(Refusal refusal) {
        return switch (refusal.ground()) {
            case INVALID -> 400;
            case UNKNOWN -> 404;
            case UNTIMELY -> 409;
            case UNAVAILABLE -> 503;
        };
    }

    private static JsonNode parse(InputStream body) throws IOException {
        byte[] bytes = body.readNBytes(MAX_BODY_BYTES + 1);
        if (bytes.length > MAX_BODY_BYTES) {
            throw new HttpResponseException(
                    413, "the body is larger than the limit of " + (MAX_BODY_BYTES >> 20) + " MB");
        }
        try {
            return STRICT.readTree(bytes);
        } catch (StreamConstraintsException e) {
            throw new HttpResponseException(
                    413, "the body has over " + MAX_TOKENS + " values and brackets, or is nested too deeply");
        } catch (JsonProcessingException e) {
            throw new BadRequestResponse("the body is not JSON: " + e.getOriginalMessage());
        }
    }
}
