package org.vnstream.sink;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.StringReader;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Map;
import org.apache.commons.csv.CSVFormat;
import org.junit.jupiter.api.Test;
import org.vnstream.sink.actions.ActionDispatcher;
import org.vnstream.sink.http.ActionGuard;
import org.vnstream.sink.http.ActionRoutes;
import org.vnstream.sink.http.WebServer;

class ActionSecurityTest extends SinkTest {
    private static final String FLAG = "{'run': 'r', 'quality': 'BAD'}";
    private static final String AUTHORIZATION = "Authorization";
    private static final String SECOND = ActionGuard.TOKEN_HEADER;

    private void start(String token, String actionToken) {
        http = new HttpOptions("127.0.0.1", 0, token, false, actionToken);
        feed(Results.round("r", 0, 0.08));
    }

    private void assertNothingWasDone() {
        assertThat(sink().history().logbook().entries(null, 9)).isEmpty();
    }

    @Test
    void theTokenThatReadsNeverWrites() throws Exception {
        start("reads", null);
        assertRefused(act("flag", FLAG, AUTHORIZATION, "Bearer reads", SECOND, "reads"), 403, "only reads");
        assertThat(JSON.readTree(get("api/actions", AUTHORIZATION, "Bearer reads")
                                .body())
                        .get("available"))
                .isEmpty();
        stop();
        start("reads", "writes");
        assertRefused(act("flag", FLAG, AUTHORIZATION, "Bearer reads"), 403, "missing");
        assertRefused(act("flag", FLAG, AUTHORIZATION, "Bearer reads", SECOND, "reads"), 403, "wrong");
        assertRefused(act("flag", FLAG, SECOND, "writes"), 401, "give the token");
        assertNothingWasDone();
        assertDone(act("flag", FLAG, AUTHORIZATION, "Bearer reads", SECOND, "writes"));
        assertThatThrownBy(() -> start("same", "same")).hasMessageContaining("not the token that reads");
    }

    /** The server listens on loopback, with the guard of one that listens everywhere. */
    @Test
    void beyondLoopbackActionsAreOffWithoutTheSecondToken() throws Exception {
        ActionDispatcher dispatcher = new ActionDispatcher(List.of(), sink().history(), entry -> {});
        for (HttpOptions wide :
                List.of(new HttpOptions("0.0.0.0", 0, null, true), new HttpOptions("0.0.0.0", 0, "reads", false))) {
            try (WebServer server = new WebServer(
                    http.address(), 0, null, new ActionRoutes(dispatcher, wide.actionGuard(), null)::addTo)) {
                HttpRequest request = HttpRequest.newBuilder(server.address().resolve("api/actions/flag"))
                        .header("Content-Type", "application/json")
                        .POST(HttpRequest.BodyPublishers.ofString("{}"))
                        .build();
                assertRefused(CLIENT.send(request, HttpResponse.BodyHandlers.ofString()), 403, "off beyond loopback");
            }
        }
        start(null, null);
        assertRefused(act("flag", FLAG, "X-Forwarded-For", "192.0.2.1"), 403, "off beyond loopback");
        assertNothingWasDone();
    }

    @Test
    void aPageOfAnotherSiteCannotAct() throws Exception {
        start(null, null);
        String own = "http://" + sink().address().getAuthority();
        for (String origin : List.of("https://example.org", "null", "http://127.0.0.1:1", own + ".example.org")) {
            assertRefused(act("flag", FLAG, "Origin", origin), 403, "another origin");
        }
        assertRefused(act("flag", FLAG, "Sec-Fetch-Site", "same-site"), 403, "another origin");
        for (String type : List.of(
                "text/plain",
                "application/x-www-form-urlencoded",
                "multipart/form-data",
                "text/plain; application/json")) {
            assertRefused(act("flag", FLAG, "Content-Type", type), 415, "application/json");
        }
        assertThat(get("api/actions/flag").statusCode()).isEqualTo(405);
        HttpRequest preflight = HttpRequest.newBuilder(sink().address().resolve("api/actions/flag"))
                .header("Origin", "https://example.org")
                .method("OPTIONS", HttpRequest.BodyPublishers.noBody())
                .build();
        assertThat(CLIENT.send(preflight, HttpResponse.BodyHandlers.discarding())
                        .headers()
                        .firstValue("Access-Control-Allow-Origin"))
                .isEmpty();
        assertNothingWasDone();
        assertDone(act("flag", FLAG, "Origin", own, "Sec-Fetch-Site", "same-origin"));
    }

    private HttpResponse<String> flag(String by, String note) throws Exception {
        return post("flag", JSON.writeValueAsString(Map.of("run", "r", "quality", "BAD", "by", by, "note", note)));
    }

    @Test
    void namesNotesAndBodiesHaveLimits() throws Exception {
        start(null, null);
        assertRefused(flag("x".repeat(81), "Why."), 400, "1 to 80 characters");
        assertRefused(flag("Ada", "x".repeat(501)), 400, "1 to 500 characters");
        assertRefused(flag(" ", "Why."), 400, "the name");
        assertRefused(flag("Ada", ""), 400, "the note");
        assertRefused(flag("Ada", "a\u001b[2Jb"), 400, "control characters");
        assertRefused(post("flag", " ".repeat(8 * 1024 * 1024 + 1)), 413, "8 MB");
        assertRefused(post("flag", "[" + "{},".repeat(2_500_000) + "{}]"), 413, "values and brackets");
        assertRefused(post("flag", "{"), 400, "not JSON");
        assertRefused(post("flag", ""), 400, "JSON object");
        assertRefused(post("explode", "{}"), 404, "no such action");
        assertNothingWasDone();
        assertDone(flag("é".repeat(80), "x".repeat(500)));
    }

    @Test
    void aCellWithAnotherSeparatorIsQuoted() throws Exception {
        start(null, null);
        assertDone(flag("Ada", "ok;=1+1"));
        assertThat(get("api/logbook?format=csv").body()).contains(",Ada,\"ok;=1+1\",");
    }

    @Test
    void namesAndNotesStayTextInCsv() throws Exception {
        start(null, null);
        assertDone(flag("@" + AWKWARD, AWKWARD));
        for (String route : List.of("logbook", "runs/r/quality")) {
            String csv = get("api/" + route + "?format=csv").body();
            assertThat(CSVFormat.RFC4180
                            .parse(new StringReader(csv))
                            .getRecords()
                            .get(1))
                    .contains("'@" + AWKWARD, "'" + AWKWARD);
        }
    }
}
