package org.vnstream.sink;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.avro.specific.SpecificRecord;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;
import org.vnstream.sink.history.Batch;
import org.vnstream.sink.history.NewRecords;

/** A whole sink but for Kafka, on a free loopback port: the tests hand it the records. */
abstract class SinkTest {
    /** Text that is markup in a page, a quote in SQL and labels, a formula in a spreadsheet, and a path in a URL. */
    static final String AWKWARD = "=Pb+Pb <i>5%</i> 'a/../b' \"c\\d\"; é?#";

    static final HttpClient CLIENT =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    static final ObjectMapper JSON = new ObjectMapper();

    @TempDir
    Path folder;

    final List<String> problems = new CopyOnWriteArrayList<>();
    HttpOptions http = new HttpOptions("127.0.0.1", 0, null, false);
    List<URI> alertmanagers = List.of();
    List<URI> webhooks = List.of();
    Duration retention;
    Controls controls;
    String origin = "first";
    PrometheusMeterRegistry registry;
    private Outlets outlets;

    Outlets sink() {
        if (outlets == null) {
            registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
            outlets = new Outlets(
                    new SinkOptions(folder, http, alertmanagers, webhooks, retention),
                    registry,
                    () -> problems,
                    controls);
        }
        return outlets;
    }

    @AfterEach
    void stop() {
        if (outlets != null) {
            outlets.close();
            outlets = null;
        }
    }

    NewRecords feed(List<? extends SpecificRecord> records) {
        return sink().accept(new Batch(origin, List.copyOf(records), Map.of()));
    }

    NewRecords feed(SpecificRecord... records) {
        return feed(List.of(records));
    }

    HttpResponse<String> get(String path, String... headers) throws IOException, InterruptedException {
        return get(URI.create(sink().address() + path), headers);
    }

    static HttpResponse<String> get(URI url, String... headers) throws IOException, InterruptedException {
        HttpRequest.Builder request = HttpRequest.newBuilder(url);
        return CLIENT.send(
                (headers.length == 0 ? request : request.headers(headers)).build(),
                HttpResponse.BodyHandlers.ofString());
    }

    JsonNode json(String path) throws IOException, InterruptedException {
        return JSON.readTree(get(path).body());
    }

    /** Posts an action as a script would. The JSON may have single quotes, and gets a name and a note unless it has them. */
    HttpResponse<String> act(String action, String json, String... headers) throws IOException, InterruptedException {
        ObjectNode body = JSON.createObjectNode().put("by", "Ada").put("note", "Known.");
        body.setAll((ObjectNode) JSON.readTree(json.replace('\'', '"')));
        return post(action, body.toString(), headers);
    }

    HttpResponse<String> post(String action, String body, String... headers) throws IOException, InterruptedException {
        HttpRequest.Builder request = HttpRequest.newBuilder(sink().address().resolve("api/actions/" + action))
                .header("Content-Type", "application/json")
                .POST(HttpRequest.BodyPublishers.ofString(body));
        for (int i = 0; i < headers.length; i += 2) {
            request.setHeader(headers[i], headers[i + 1]);
        }
        return CLIENT.send(request.build(), HttpResponse.BodyHandlers.ofString());
    }

    static void assertDone(HttpResponse<String> answer) {
        assertThat(answer.statusCode()).as(answer.body()).isEqualTo(200);
    }

    static void assertRefused(HttpResponse<String> answer, int status, String cause) throws IOException {
        assertThat(JSON.readTree(answer.body()).path("error").asText()).contains(cause);
        assertThat(answer.statusCode()).as(answer.body()).isEqualTo(status);
    }

    static String encode(String text) {
        return URLEncoder.encode(text, UTF_8).replace("+", "%20");
    }

    static ConditionFactory soon() {
        return Awaitility.await()
                .atMost(Duration.ofSeconds(60))
                .pollInSameThread()
                .ignoreExceptions();
    }
}
