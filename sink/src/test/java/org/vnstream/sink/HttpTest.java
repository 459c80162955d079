package org.vnstream.sink;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.Base64;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.vnstream.avro.Result;
import org.vnstream.avro.Summary;
import org.vnstream.avro.SummaryKind;
import org.vnstream.schemas.VnstreamException;

class HttpTest extends SinkTest {
    @Test
    void aRunIsFoundWhateverItsName() throws Exception {
        feed(Results.round(AWKWARD, 0, 0.08));
        JsonNode run = json("api/runs/" + encode(AWKWARD));
        assertThat(run.path("run").asText()).as(run.toString()).isEqualTo(AWKWARD);
        assertThat(run.at("/byClass/0/class").asText()).isEqualTo("0-10");
        ObjectNode oneClass = (ObjectNode) json("api/runs/" + encode(AWKWARD) + "?class=0-10");
        assertThat(oneClass.remove("quality")).isEqualTo(run.get("quality"));
        assertThat(oneClass.remove("alerts")).isEqualTo(run.get("alerts"));
        assertThat(oneClass).isEqualTo(run.at("/byClass/0"));
        assertThat(json("api/runs").findValuesAsText("run")).containsExactly(AWKWARD);
        assertThat(json("api/runs").findValues("vHistogram")).isEmpty();
    }

    private List<Integer> indices(String query) throws Exception {
        return json("api/runs/r/windows" + query).findValues("revision").stream()
                .map(node -> node.asInt() - 1)
                .toList();
    }

    @Test
    void windowsComeOldestFirstAndCanBeSelected() throws Exception {
        feed(IntStream.range(0, 450)
                .mapToObj(i -> Results.window("r", "all", SummaryKind.TUMBLING, 449 - i, 0.08))
                .toList());
        feed(Results.round("r", 449, 0.08));
        assertThat(indices("")).isEqualTo(IntStream.range(0, 450).boxed().toList());
        assertThat(indices("?limit=2")).containsExactly(0, 1);
        assertThat(indices("?limit=201")).hasSize(201).endsWith(200);
        assertThat(indices("?last=2")).containsExactly(448, 449);
        assertThat(indices("?from=4000&to=1970-01-01T01:00:08+01:00")).containsExactly(2, 3);
        assertThat(indices("?revision=449")).containsExactly(448, 449);
        assertThat(indices("?kind=MOVING&class=0-10")).containsExactly(449);
        assertThat(json("api/runs/r/series?last=2").get("start")).hasToString("[896000,898000]");
    }

    private static Result signedFlow(String group, double value) {
        return new Result(group, 1, "v", "Signed", "v_n", List.of(), false, List.of(value), List.of(0.5), null);
    }

    @Test
    void anyResultIsFollowedOverWindowsAndRunsWhenItIsAskedFor() throws Exception {
        feed(Results.round("r", 0, 0.08));
        List<Summary> round = Results.round("r", 1, 0.07);
        round.forEach(summary -> summary.setResults(List.of(signedFlow("signed", -0.25))));
        feed(round);
        JsonNode series = json("api/runs/r/series?result=signed.v");
        assertThat(series.get("signed.v1.v")).hasToString("[null,-0.25]");
        assertThat(series.get("signed.v1.vError")).hasToString("[null,0.5]");
        assertThat(series.get("v2.mean")).hasToString("[0.08,0.07]");
        assertThat(json("api/runs/r/series").has("signed.v1.v")).isFalse();
        assertThat(json("api/runs/r/series?result=resolution").get("v3.resolution"))
                .hasToString("[0.6,0.6]");
        assertThat(json("api/trend?result=signed.v").at("/0/values"))
                .hasToString("{\"signed.v1.v\":{\"value\":-0.25,\"error\":0.5}}");
        assertThat(get("api/trend?result=signed.v&format=csv").body()).contains(",values_signed.v1.v_error,");
        assertThat(json("api/runs/r").get("results").findValuesAsText("name")).containsExactly("v");
        assertThat(json("api/runs/r?results=all").at("/byClass/0/results").findValuesAsText("name"))
                .contains("mean", "byPt", "SC(3,2)", "v");
    }

    @Test
    void resultsKeepTheirOwnGaugesAndOnlySoManyShareTheCommonOne() throws Exception {
        Summary run = Results.run("r", "all", 1, 0.08);
        run.setResults(IntStream.range(0, 10_000)
                .mapToObj(i -> signedFlow("regions.R" + i, i))
                .toList());
        feed(run);
        List<String> metrics = get("metrics").body().lines().toList();
        assertThat(metrics)
                .filteredOn(line -> line.startsWith("vnstream_result_value{"))
                .hasSize(10_000);
        assertThat(metrics)
                .contains(
                        "vnstream_result_error{class=\"all\",harmonic=\"1\",result=\"regions.R0.v\",run=\"r\",span=\"run\"} 0.5",
                        "vnstream_multiplicity_mean{class=\"all\",run=\"r\",span=\"run\"} 1000.0",
                        "vnstream_flow_mean_error{class=\"all\",harmonic=\"2\",run=\"r\",span=\"run\"} 0.002",
                        "vnstream_flow_subevent{class=\"all\",harmonic=\"4\",run=\"r\",span=\"run\"} 0.023");
    }

    @Test
    void whatIsUnknownOrMalformedGetsAJsonError() throws Exception {
        feed(Results.round("r", 0, 0.08));
        for (String path : List.of(
                "api/runs/x",
                "api/runs/x/windows",
                "api/runs/r?class=x",
                "nothing",
                "assets/none.js",
                "assets/..%2Fhistory%2F1.sql")) {
            assertThat(get(path).statusCode()).as(path).isEqualTo(404);
            assertThat(json(path).get("error").asText()).isNotEmpty();
        }
        for (String query :
                List.of("kind=RUN", "limit=0", "limit=x", "from=today", "from=9&to=1", "limt=3", "limit=1&last=1")) {
            assertThat(get("api/runs/r/windows?" + query).statusCode())
                    .as(query)
                    .isEqualTo(400);
            assertThat(json("api/runs/r/windows?" + query).get("error").asText())
                    .contains(query.substring(0, 4));
        }
        HttpRequest post = HttpRequest.newBuilder(sink().address().resolve("api/runs"))
                .POST(HttpRequest.BodyPublishers.noBody())
                .build();
        assertThat(CLIENT.send(post, HttpResponse.BodyHandlers.discarding()).statusCode())
                .isEqualTo(405);
    }

    @Test
    void healthFailsWithItsCause() throws Exception {
        assertThat(get("health").statusCode()).isEqualTo(200);
        problems.add("Kafka is gone");
        assertThat(get("health").statusCode()).isEqualTo(503);
        assertThat(json("health").at("/problems/0").asText()).isEqualTo("Kafka is gone");
        assertThat(get("metrics").body()).contains("vnstream_healthy 0");
    }

    @Test
    void metricsCountEachEventOnceAndKeepFewRuns() throws Exception {
        for (int i = 0; i < 12; i++) {
            Summary run = Results.run("r" + i, "all", 2, 0.08);
            run.getActivity().setPublished(run.getActivity().getPublished().plusSeconds(i));
            feed(Results.run("r" + i, "all", 1, 0.08), run, run);
            get("metrics");
        }
        String metrics = get("metrics").body();
        assertThat(metrics).contains("vnstream_events_total{status=\"OK\"} 2352", "vnstream_latency_seconds_count 24");
        assertThat(metrics.lines().filter(line -> line.contains("state=\"RUNNING\"")))
                .hasSize(5);
        assertThat(metrics).contains("run=\"r11\"").doesNotContain("run=\"r6\"");
        stop();
        feed(Results.round("r0", 2, 0.07));
        assertThat(get("metrics").body()).contains("vnstream_events_total{status=\"OK\"} 98");
    }

    @Test
    void aTokenGuardsEveryRoute() throws Exception {
        http = new HttpOptions("127.0.0.1", 0, "s3:cret", false);
        for (String path : List.of("", "health", "metrics", "api/runs", "api/stream", "assets/main.js", "nothing")) {
            assertThat(get(path).statusCode()).as(path).isEqualTo(401);
            assertThat(get(path, "Authorization", "Bearer s3").statusCode()).isEqualTo(401);
        }
        String basic = Base64.getEncoder().encodeToString("anyone:s3:cret".getBytes(UTF_8));
        assertThat(get("api/runs", "Authorization", "Basic " + basic).statusCode())
                .isEqualTo(200);
        assertThat(get("api/runs", "Authorization", "Basic !").statusCode()).isEqualTo(401);
        assertThat(get("metrics", "Authorization", "Bearer s3:cret").body())
                .contains("vnstream")
                .doesNotContain("cret");
        try (StatusServer status = StatusServer.start(http, registry, List::of)) {
            assertThat(get(status.address().resolve("health")).statusCode()).isEqualTo(401);
            assertThat(get(status.address().resolve("health"), "Authorization", "Bearer s3:cret")
                            .statusCode())
                    .isEqualTo(200);
        }
    }

    @Test
    void optionsRefuseAnOpenAddressAndHideSecrets() {
        assertThatThrownBy(() -> new HttpOptions("0.0.0.0", 0, null, false))
                .hasMessageContainingAll("--http-token-file", "--http-public");
        assertThatThrownBy(() -> new HttpOptions("0.0.0.0", 0, "", false)).hasMessageContaining("not empty");
        List<URI> urls = List.of(URI.create("https://user:secret@localhost/secret"));
        assertThat(new SinkOptions(folder, new HttpOptions("0.0.0.0", 0, "secret", false), urls, urls).toString())
                .doesNotContain("secret");
        assertThatThrownBy(() -> new SinkOptions(folder, http, List.of(URI.create("user:secret@localhost")), urls))
                .hasMessageContaining("http://")
                .hasMessageNotContaining("secret");
    }

    @Test
    void aTakenPortIsAClearError() {
        HttpOptions taken = new HttpOptions("localhost", sink().address().getPort(), null, false);
        assertThatThrownBy(() -> StatusServer.start(taken, registry, List::of))
                .isInstanceOf(VnstreamException.class)
                .hasMessageContainingAll(":" + taken.port(), "the port is taken", "--http-port");
    }

    private BufferedReader open(Socket socket, String path, String host) throws IOException {
        socket.setSoTimeout(60_000);
        socket.getOutputStream().write(("GET " + path + " HTTP/1.0\r\nHost: " + host + "\r\n\r\n").getBytes(UTF_8));
        return new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8));
    }

    private Socket connect() throws IOException {
        return new Socket(sink().address().getHost(), sink().address().getPort());
    }

    @Test
    void onLoopbackOnlyLoopbackNamesAreServed() throws Exception {
        for (String host : List.of("localhost:1", "[::1]:80", "127.0.0.1", "example.org", "127.0.0.1.example.org")) {
            try (Socket socket = connect()) {
                assertThat(open(socket, "/health", host).readLine()).contains(host.contains("example") ? "403" : "200");
            }
        }
        assertThat(get("health").headers().firstValue("Content-Security-Policy").orElseThrow())
                .contains("default-src 'none'");
    }

    @Test
    void theStreamCarriesWhatWasAskedFor() throws Exception {
        try (Socket socket = connect()) {
            BufferedReader stream = open(socket, "/api/stream?run=r&events=run,alert", "localhost");
            assertThat(stream.lines()
                            .filter(line -> line.startsWith("data:"))
                            .findFirst()
                            .orElseThrow())
                    .contains("UP");
            feed(Results.round("other", 0, 0.08));
            feed(Results.round("r", 0, 0.08));
            feed(Results.firing("a", "r", "Two\nlines."));
            List<String> lines = stream.lines()
                    .filter(line -> line.matches("event: [^s].*|data: .*\"run\".*"))
                    .limit(4)
                    .toList();
            assertThat(lines.get(0)).isEqualTo("event: run");
            assertThat(lines.get(1)).startsWith("data: {\"run\":\"r\",\"class\":\"all\"");
            assertThat(lines.get(2)).isEqualTo("event: alert");
            assertThat(JSON.readTree(lines.get(3).substring(5)).get("reason").asText())
                    .isEqualTo("Two\nlines.");
        }
    }

    @Test
    void aClientThatDoesNotReadIsDropped() throws Exception {
        try (Socket socket = connect()) {
            BufferedReader stream = open(socket, "/api/stream", "localhost");
            assertThat(stream.readLine()).contains("200");
            for (int i = 0;
                    i < 200
                            && registry.get("vnstream.sink.dropped.clients")
                                            .counter()
                                            .count()
                                    == 0;
                    i++) {
                feed(IntStream.range(100 * i, 100 * i + 100)
                        .mapToObj(n -> Results.window("r", "all", SummaryKind.TUMBLING, n, 0.08))
                        .toList());
            }
            assertThat(get("metrics").body()).contains("vnstream_sink_dropped_clients_total 1");
            assertThat(stream.lines().count()).as("the stream ends").isPositive();
        }
    }
}
