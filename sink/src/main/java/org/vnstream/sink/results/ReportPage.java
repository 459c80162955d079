package org.vnstream.sink.results;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.vnstream.avro.Summary;
import org.vnstream.schemas.FixedFields;
import org.vnstream.schemas.RecordJson;
import org.vnstream.sink.report.VerdictText;

/** A report's page. It holds the numbers as JSON, and {@code report.js} makes the figures of them. */
public final class ReportPage {
    private static final StaticPage PAGE = new StaticPage("report.js");
    private static final ObjectMapper MAPPER =
            new ObjectMapper().setDefaultPropertyInclusion(JsonInclude.Include.NON_NULL);
    private static final Pattern DRAWN_IN_TIME = Pattern.compile(
            "start|end|closed|fitted|rejected|multiplicity|v\\d\\.(mean|cumulant2|subevent)(Error)?|defined\\..*");

    private ReportPage() {}

    /** The content security policy that the page must be served with. */
    public static String policy() {
        return PAGE.policy();
    }

    /** The page, with links to the files that lie beside it. */
    public static String of(Report report, List<String> files) {
        ObjectNode data = MAPPER.createObjectNode();
        data.set("run", report.json.objectNode().setAll(report.json));
        data.withObjectProperty("run")
                .retain(
                        "run",
                        "state",
                        "events",
                        "statuses",
                        "rejections",
                        "quality",
                        "settings",
                        "conditions",
                        "weighting",
                        "occupancy");
        data.put("verdict", VerdictText.verdict(report.run.quality()));
        data.put("showsGood", report.run.leadsWithGood());
        data.put("showsBadData", report.run.showsBadData());
        data.put("program", Origin.program());
        data.putPOJO(
                "warnings",
                Stream.concat(report.warnings().stream(), report.comparisonWarnings().stream())
                        .toList());
        data.putPOJO("alerts", VerdictText.alertRows(report.run));
        data.putPOJO("origin", report.origin);
        data.putPOJO("files", files);
        data.putPOJO("captions", report.rows.captions());
        data.putPOJO(
                "rows",
                report.rows.leading().stream()
                        .filter(row -> !row.axis().equals("v"))
                        .toList());
        data.putPOJO("compared", report.compared);
        data.putRawValue("windows", new RawValue(report.windows.toJson(DRAWN_IN_TIME.asMatchPredicate())));
        for (Summary one : report.run.leading()) {
            data.withArrayProperty("classes")
                    .add(RecordJson.toJson(one).retain("class", "events", "harmonics", "tests", "occupancy"));
        }
        // The map is of every event, so that it shows what went wrong in the bad ones.
        FixedFields.results(report.run.summary()).stream()
                .filter(result -> result.getAxes().size() == 2)
                .forEach(map -> data.withArrayProperty("maps").add(RecordJson.toJson(map)));
        try {
            return PAGE.with("vnstream: " + report.run.summary().getRun(), "", MAPPER.writeValueAsString(data));
        } catch (JsonProcessingException e) {
            throw new IllegalStateException(e);
        }
    }
}
