package org.vnstream.sink;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.vnstream.avro.Alert;
import org.vnstream.avro.RunState;
import org.vnstream.avro.Summary;
import org.vnstream.avro.SummaryKind;
import org.vnstream.avro.Verdict;

class QualityTest extends SinkTest {
    /** A window for each letter: Good, Alert, Not judged, or none for a blank. A small letter has too few events. */
    private void windows(String letters) {
        for (int i = 0; i < letters.length(); i++) {
            char letter = letters.charAt(i);
            if (letter != ' ') {
                Summary window = Results.window("r", "all", SummaryKind.TUMBLING, i, 0.08);
                window.setVerdict(Map.of('G', Verdict.GOOD, 'A', Verdict.ALERT, 'N', Verdict.NOT_JUDGED)
                        .get(Character.toUpperCase(letter)));
                window.getEvents().setFitted(Character.isLowerCase(letter) ? 38 : 98);
                feed(window);
            }
        }
        feed(Results.run("r", "all", letters.length(), 0.08));
    }

    /** A letter for each window: Good, Bad or Not judged. */
    private String quality() throws Exception {
        StringBuilder letters = new StringBuilder();
        for (JsonNode range : json("api/runs/r/quality").get("ranges")) {
            assertThat(Instant.parse(range.get("start").asText()).toEpochMilli())
                    .isEqualTo(letters.length() * Results.WINDOW_MS);
            long end = Instant.parse(range.get("end").asText()).toEpochMilli() / Results.WINDOW_MS;
            letters.append(range.get("quality").asText().substring(0, 1).repeat((int) end - letters.length()));
        }
        return letters.toString();
    }

    @Test
    void onlyWhatWasJudgedIsGood() throws Exception {
        windows("NNGG GAG?");
        assertThat(quality()).isEqualTo("NNGGNGBGN");
    }

    @ParameterizedTest
    @CsvSource({"NGGG, GOOD, 0.75", "NGAG, PARTLY_GOOD, 0.5", "NNAN, BAD, 0", "NNNN, NOT_JUDGED, 0"})
    void theRangesGiveTheVerdictInEveryListAndTheMetrics(String letters, String verdict, double share)
            throws Exception {
        windows(letters);
        for (JsonNode quality : List.of(
                json("api/runs/r").get("quality"),
                json("api/runs/r/quality"),
                json("api/runs").at("/0/quality"),
                json("api/trend").at("/0/quality"))) {
            assertThat(quality.path("verdict").asText()).isEqualTo(verdict);
            assertThat(quality.path("goodShare").asDouble(-1)).isEqualTo(share);
        }
        assertThat(get("metrics").body())
                .contains(
                        "vnstream_run_verdict{run=\"r\",verdict=\"" + verdict + "\"} 1.0",
                        "vnstream_run_good_ratio{run=\"r\"} " + share);
    }

    @Test
    void flagsChangeTheVerdictAtOnceAndTheGoodWindowsSayThatTheyDoNotFollow() throws Exception {
        windows("GGGG");
        Summary run = Results.run("r", "all", 4, 0.08);
        run.setRevision(5);
        run.setState(RunState.COMPLETE);
        run.setGood(Results.run("r", "all", 4, 0.08));
        feed(run);
        assertThat(json("api/runs/r").get("quality").has("notes")).isFalse();
        assertDone(act("flag", "{'run': 'r', 'end': 1000, 'quality': 'BAD'}"));
        JsonNode flagged = json("api/runs/r");
        assertThat(flagged.at("/quality/goodShare").asDouble()).isEqualTo(0.875);
        assertThat(flagged.at("/good/warnings").toString()).contains("flags", "vnstream analyse --good-ranges");
        assertDone(act("flag", "{'run': 'r', 'quality': 'BAD'}"));
        assertThat(json("api/runs").at("/0/quality/verdict").asText()).isEqualTo("BAD");
    }

    @Test
    void smallWindowsShareTheVerdictOfTheirOwnPool() throws Exception {
        windows("nnnnngnnan");
        assertThat(quality()).isEqualTo("NNNGGGBBBN");
    }

    @Test
    void anAlertSpoilsAllFromWhenItsFaultBeganToWhenItEndedThoughAcknowledged() throws Exception {
        windows("GGGAGG");
        Alert alert = Results.firing("a", "r", "Weak.");
        alert.setStart(Instant.ofEpochSecond(6));
        alert.setBegan(Instant.ofEpochSecond(2));
        feed(alert);
        assertDone(act("acknowledge", "{'run': 'r', 'alert': 'a'}"));
        assertThat(quality()).isEqualTo("GBBBBB");
        Alert over = Results.resolved(alert);
        over.setEnded(Instant.ofEpochSecond(10));
        feed(over);
        assertThat(quality()).isEqualTo("GBBBBG");
        assertThat(get("api/runs/r/quality?quality=good&format=csv").body()).isEqualTo("""
                run,start,end,quality,reason,by
                r,1970-01-01T00:00:00Z,1970-01-01T00:00:02Z,GOOD,Every check passed.,
                r,1970-01-01T00:00:10Z,1970-01-01T00:00:12Z,GOOD,Every check passed.,
                """);
    }

    @Test
    void aPersonOverrulesTheChecksAndCanTakeThatBackButCannotVouchForTheFuture() throws Exception {
        windows("NGAAGG");
        assertDone(act("flag", "{'run': 'r', 'start': 6000, 'end': 99000, 'quality': 'GOOD'}"));
        assertDone(act("flag", "{'run': 'r', 'end': 4000, 'quality': 'BAD'}"));
        assertThat(quality()).isEqualTo("BBBGGG");
        assertThat(json("api/runs/r/quality").at("/ranges/0/by").asText()).isEqualTo("Ada");
        assertDone(act("flag", "{'run': 'r', 'start': 2000, 'end': 8000, 'quality': 'CHECKS'}"));
        windows("NGAAGGA");
        assertThat(quality()).isEqualTo("BGBBGGB");
        assertRefused(act("flag", "{'run': 'r', 'start': 99000, 'quality': 'BAD'}"), 400, "meet the run");
        assertRefused(act("flag", "{'run': 'r', 'quality': 'fine'}"), 400, "quality must be");
    }
}
