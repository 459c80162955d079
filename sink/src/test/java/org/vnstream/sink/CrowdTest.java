package org.vnstream.sink;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.vnstream.avro.RunState;
import org.vnstream.avro.SummaryKind;

/** Many clients, and many runs. */
class CrowdTest extends SinkTest {
    private final List<Socket> sockets = new ArrayList<>();

    @AfterEach
    void hangUp() throws IOException {
        for (Socket socket : sockets) {
            socket.close();
        }
    }

    private BufferedReader ask(String path) throws IOException {
        Socket socket = new Socket();
        sockets.add(socket);
        socket.setReceiveBufferSize(4096);
        socket.setSoTimeout(60_000);
        socket.connect(new InetSocketAddress(
                sink().address().getHost(), sink().address().getPort()));
        socket.getOutputStream().write(("GET " + path + " HTTP/1.0\r\n\r\n").getBytes(UTF_8));
        return new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8));
    }

    private double dropped() {
        return registry.get("vnstream.sink.dropped.clients").counter().count();
    }

    @Test
    void twoHundredClientsOfTheStreamAllHearOfAnAlert() throws Exception {
        List<BufferedReader> streams = new ArrayList<>();
        for (int i = 0; i < 200; i++) {
            streams.add(ask("/api/stream"));
            assertThat(streams.get(i).readLine()).contains("200");
        }
        feed(Results.firing("a", "r", "Weak."));
        assertThat(streams).allMatch(stream -> stream.lines().anyMatch("event: alert"::equals));
    }

    @Test
    void clientsThatDoNotReadHoldUpNeitherHealthNorThoseThatDo() throws Exception {
        feed(IntStream.range(0, 1500)
                .mapToObj(i -> Results.window("r", "all", SummaryKind.TUMBLING, i, 0.08))
                .toList());
        feed(Results.run("r", "all", 1500, 0.08));
        for (int i = 0; i < 200; i++) {
            assertThat(ask("/api/runs/r/windows").readLine()).contains("200");
        }
        assertThat(get("health").statusCode()).isEqualTo(200);
        assertThat(json("api/runs/r/windows")).hasSize(1500);
        assertThat(dropped()).as("all 200 are still waiting").isZero();

        for (int i = 0; i < 60; i++) {
            assertThat(ask("/api/runs/r/windows").readLine()).contains("200");
        }
        assertThat(json("api/runs/r/windows?last=3")).hasSize(3);
        assertThat(dropped()).as("the slowest have made room").isPositive();
    }

    @Test
    void headOfHealthAgreesWithGet() throws Exception {
        HttpRequest head = HttpRequest.newBuilder(sink().address().resolve("health"))
                .method("HEAD", HttpRequest.BodyPublishers.noBody())
                .build();
        assertThat(CLIENT.send(head, HttpResponse.BodyHandlers.discarding()).statusCode())
                .isEqualTo(200);
        problems.add("Kafka is gone");
        assertThat(CLIENT.send(head, HttpResponse.BodyHandlers.discarding()).statusCode())
                .isEqualTo(503);
    }

    @Test
    void junkRunsDoNotPushARealOneOutOfTheMetricsAlsoAfterARestart() throws Exception {
        feed(Results.round("real", 5, 0.08));
        feed(IntStream.range(0, 300)
                .mapToObj(i -> Results.junk(i, RunState.RUNNING))
                .toList());
        assertThat(get("metrics").body()).contains("vnstream_run_rank{run=\"real\"} 1");
        stop();
        assertThat(get("metrics").body().lines().filter(line -> line.startsWith("vnstream_run_rank")))
                .hasSize(6)
                .contains("vnstream_run_rank{run=\"real\"} 1.0");
    }

    @Test
    void changesAreThoseSinceAPosition() throws Exception {
        feed(Results.round("old", 0, 0.08));
        JsonNode first = json("api/changes?after=of-another-sink");
        assertThat(first.get("continuous").asBoolean()).isFalse();
        feed(Results.round("new", 0, 0.08));

        JsonNode second = json("api/changes?after=" + first.get("position").asText());
        assertThat(second.get("runs"))
                .extracting(run -> run.get("run").asText())
                .containsExactly("new");
        assertThat(second.get("alerts").asBoolean()).isFalse();
        feed(Results.firing("a", "new", "Weak."));
        assertThat(json("api/changes?after=" + second.get("position").asText())
                        .get("alerts")
                        .asBoolean())
                .isTrue();
    }
}
