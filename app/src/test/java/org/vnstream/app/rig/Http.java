package org.vnstream.app.rig;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.List;
import org.vnstream.avro.Summary;
import org.vnstream.schemas.RecordJson;

/** Requests to a server that a test has started. */
public record Http(URI base) {
    private static final HttpClient CLIENT =
            HttpClient.newBuilder().proxy(HttpClient.Builder.NO_PROXY).build();

    public Http(String address) {
        this(URI.create(address));
    }

    public HttpResponse<String> get(String path, String... headers) {
        HttpRequest.Builder request = HttpRequest.newBuilder(base.resolve(path)).timeout(Published.PATIENCE);
        if (headers.length > 0) {
            request.headers(headers);
        }
        return CLIENT.sendAsync(request.build(), HttpResponse.BodyHandlers.ofString())
                .join();
    }

    public JsonNode json(String path) {
        return Cli.parse(get(path).body());
    }

    /** The sum over a metric's series. */
    public double metric(String name) {
        return get("/metrics")
                .body()
                .lines()
                .filter(line -> line.startsWith(name + " ") || line.startsWith(name + "{"))
                .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' ') + 1)))
                .reduce(Double::sum)
                .orElse(Double.NaN);
    }

    /** A run's summaries as the sink has them, in the order of {@link Published#latest}, once it is complete. */
    public List<Summary> awaitResults(String run) {
        String route = "/api/runs/" + run;
        Published.eventually(
                () -> assertThat(json(route).path("state").asText()).isEqualTo("COMPLETE"));
        List<String> classes = RecordJson.fromJson(json(route), Summary.class).getClasses().stream()
                .sorted()
                .toList();
        List<Summary> summaries = new ArrayList<>();
        for (String kind : List.of("MOVING", "RUN", "TUMBLING")) {
            for (String name : classes) {
                Iterable<JsonNode> found = kind.equals("RUN")
                        ? List.of(json(route + "?class=" + name))
                        : json(route + "/windows?kind=" + kind + "&class=" + name);
                for (JsonNode json : found) {
                    JsonNode samples = kind.equals("TUMBLING") && name.equals("all")
                            ? json(route + "/events?at=" + json.get("start").asText())
                                    .get("events")
                            : null;
                    if (samples != null && !samples.isEmpty()) {
                        ((ObjectNode) json).set("samples", samples);
                    }
                    summaries.add(RecordJson.fromJson(json, Summary.class));
                }
            }
        }
        return summaries;
    }
}
