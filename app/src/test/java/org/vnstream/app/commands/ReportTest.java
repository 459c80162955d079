package org.vnstream.app.commands;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.io.IOException;
import java.io.Reader;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.vnstream.app.rig.Browser;
import org.vnstream.app.rig.Cli;
import org.yaml.snakeyaml.Yaml;

class ReportTest {
    /** What a spreadsheet, a page or a reader of YAML could take for more than text. */
    private static final String NAME = "=1+1 </script><img src=x> \"q\", {yes}: #é";

    private static final String PHYSICS =
            "--eta-gap 0.4 --classes centrality:0,30,60,70 --pt-bins 0.2,1,3 --eta-bins=-0.8,0,0.8 --unfold --window 1s"
                    + " --baseline-windows 3 --region A:eta=..-0.2 --region no:eta=0.3.. --region M:eta=-0.1..0.2 --factorisation --measure no:A,M --result v22=c22^0.5";

    @TempDir
    static Path folder;

    private static Path events;
    private static Path report;
    private static JsonNode json;

    private static Cli analyse(Object... more) {
        List<Object> words = new ArrayList<>(List.of(
                "analyse", events, PHYSICS, "--correlator", "c22=A{2} no{-2}", "--correlator", "d=A@pt{2} no{-2}"));
        words.addAll(List.of(more));
        return Cli.run(words.toArray());
    }

    @BeforeAll
    static void reportARunWithAFault() throws IOException {
        events = folder.resolve("<b>events&.avro");
        Cli.run("simulate", "--preset pbpb --events 900 --weak-sector 100..140:1@7s --output", events)
                .succeeded();
        Path published = Files.writeString(folder.resolve("published.csv"), """
                Typed from a paper
                Run;Class;Quantity;n;Axis;Low;High;Value;Error
                <i>Lab;0-30;cumulant2;2;;;;0,07;0,001
                <i>Lab;30-50;cumulant2;2;;;;0,1;0,002
                <i>Lab;;byPt;2;pt;0,2;1;0,08;
                <i>Lab;;v2;;;;;0,08;
                """);
        report = folder.resolve("report");
        Cli made = analyse("--json --run", NAME, "--report", report, "--compare", published)
                .succeeded();
        assertThat(made.err()).contains("1 of the 4 points of <i>Lab are not drawn");
        json = made.json();
    }

    private static List<CSVRecord> table(Path file) throws IOException {
        try (Reader in = Files.newBufferedReader(file)) {
            return CSVFormat.RFC4180.builder().setHeader().get().parse(in).getRecords();
        }
    }

    /** The value and the error that the JSON has in a place. Either may be a missing node. */
    private static List<JsonNode> inJson(String sample, String className, String quantity, String n, int bin) {
        JsonNode whole = sample.equals("good") ? json.get("good") : json;
        JsonNode node = className.equals("all")
                ? whole
                : whole.get("byClass")
                        .valueStream()
                        .filter(one -> one.get("class").asText().equals(className))
                        .findFirst()
                        .orElseThrow();
        JsonNode parent = node;
        String[] path = quantity.split("\\.");
        for (String name : path) {
            if (!n.isEmpty() && node.has("harmonics") && !node.has(name)) {
                node = node.get("harmonics")
                        .valueStream()
                        .filter(one -> one.get("n").asText().equals(n))
                        .findFirst()
                        .orElse(MissingNode.getInstance());
            }
            parent = node;
            node = node.path(name);
        }
        if (node.isArray()) {
            return List.of(
                    node.get(bin).isNumber() ? node.get(bin) : node.get(bin).path("v"),
                    node.get(bin).path("error"));
        }
        return node.isObject()
                ? List.of(node.path("value"), node.path("error"))
                : List.of(node, parent.path(path[path.length - 1] + "Error"));
    }

    private static Double number(JsonNode node) {
        return node.isNumber() ? node.doubleValue() : null;
    }

    private static Double number(String cell) {
        return cell.isEmpty() ? null : Double.valueOf(cell);
    }

    @Test
    void everyRowOfTheTableEqualsTheJson() throws IOException {
        assertThat(Cli.parse(Files.readString(report.resolve("summary.json")))).isEqualTo(json);
        assertThat(Files.readAllLines(report.resolve("results.csv")).get(0))
                .isEqualTo("run,sample,class,class_low,class_high,quantity,n,axis,low,high,value,error,note");
        List<CSVRecord> rows = table(report.resolve("results.csv"));
        Map<List<String>, Integer> bins = new HashMap<>();
        for (CSVRecord row : rows) {
            List<String> place =
                    Stream.of("sample", "class", "quantity", "n").map(row::get).toList();
            List<JsonNode> expected = inJson(
                    place.get(0), place.get(1), place.get(2), place.get(3), bins.merge(place, 1, Integer::sum) - 1);
            assertThat(number(row.get("value"))).as(row::toString).isEqualTo(number(expected.get(0)));
            assertThat(number(row.get("error"))).as(row::toString).isEqualTo(number(expected.get(1)));
            assertThat(row.get("note").isEmpty())
                    .as(row::toString)
                    .isNotEqualTo(row.get("value").isEmpty());
            assertThat(row.get("run")).isEqualTo("'" + NAME);
            assertThat(row.get("class")).isIn("all", row.get("class_low") + "-" + row.get("class_high"));
        }
        assertThat(rows.stream().map(row -> row.get("sample") + " " + row.get("quantity") + " " + row.get("axis")))
                .contains(
                        "all mean ",
                        "good cumulant4 ",
                        "good byEta eta",
                        "all defined.v22 ",
                        "good defined.d pt",
                        "good regions.no.byPt pt",
                        "good unfolded.mean ",
                        "all tests.isotropy.wald.mean ");
    }

    @Test
    void everyNumberForHepDataEqualsTheJsonOfTheGoodWindows() throws IOException {
        ObjectMapper mapper = new ObjectMapper();
        List<JsonNode> submission = new ArrayList<>();
        new Yaml()
                .loadAll(Files.readString(report.resolve("hepdata/submission.yaml")))
                .forEach(part -> submission.add(mapper.valueToTree(part)));
        assertThat(submission.get(0).get("comment").asText()).contains(NAME, "PARTLY_GOOD", "in good windows");
        List<String> quantities = new ArrayList<>();
        for (JsonNode entry : submission.subList(1, submission.size())) {
            assertThat(entry.fieldNames()).toIterable().containsExactly("name", "description", "keywords", "data_file");
            JsonNode table = mapper.valueToTree(new Yaml()
                    .load(Files.readString(report.resolve("hepdata")
                            .resolve(entry.get("data_file").asText()))));
            JsonNode bins = table.at("/independent_variables/0/values");
            for (JsonNode column : table.get("dependent_variables")) {
                Map<String, String> of = column.get("qualifiers")
                        .valueStream()
                        .collect(Collectors.toMap(
                                one -> one.get("name").asText(),
                                one -> one.get("value").asText()));
                quantities.add(of.get("quantity"));
                assertThat(column.get("values")).hasSameSizeAs(bins);
                for (int i = 0; i < bins.size(); i++) {
                    JsonNode bin = bins.get(i);
                    JsonNode cell = column.get("values").get(i);
                    String className = of.getOrDefault(
                            "class",
                            bin.has("low")
                                    ? bin.get("low").asInt() + "-"
                                            + bin.get("high").asInt()
                                    : bin.path("value").asText());
                    List<JsonNode> expected =
                            inJson(of.get("sample"), className, of.get("quantity"), of.getOrDefault("n", ""), i);
                    assertThat(number(cell.get("value"))).as("%s %s", of, bin).isEqualTo(number(expected.get(0)));
                    assertThat(cell.at("/errors/0/symerror").asDouble())
                            .as("%s %s", of, bin)
                            .isEqualTo(expected.get(1).asDouble());
                }
                assertThat(of).containsEntry("sample", "good");
            }
        }
        assertThat(quantities).contains("mean", "byPt", "defined.v22", "defined.d", "regions.no.v");
    }

    @Test
    void theWindowsHaveTheirQuality() throws IOException {
        List<CSVRecord> windows = table(report.resolve("windows.csv"));
        assertThat(windows).hasSize(9);
        assertThat(windows.stream()
                        .filter(row -> row.get("quality").equals("GOOD"))
                        .mapToInt(row -> Integer.parseInt(row.get("fitted")))
                        .sum())
                .isEqualTo(json.at("/good/events/fitted").asInt());
        assertThat(windows.get(8).get("quality")).isEqualTo("BAD");
        assertThat(number(windows.get(0).get("defined.c22"))).isPositive();
    }

    @Test
    void thePageOpensFromADiskWithEveryFigureAndNoError() throws Exception {
        Path few = folder.resolve("few");
        Cli.run(
                        "analyse",
                        Files.writeString(folder.resolve("cut.csv"), "event,phi,pt\n1,1,1\n2,2,1\n3,1"),
                        "--report",
                        few)
                .failed(1, "cut off");
        try (Browser browser = new Browser()) {
            browser.open(report.resolve("index.html").toUri());
            browser.see("h1", NAME);
            browser.see("#verdict", "Partly good");
            browser.see("#warnings", "in good windows", "points of <i>Lab are not drawn");
            browser.see("#origin", "<b>events&.avro", "eta-gap: 0.4", "Made by vnstream");
            assertThat(browser.findAll("main img, main b, main i")).isEmpty();
            assertThat(browser.findAll("figure").stream().map(figure -> figure.getDomAttribute("aria-label")))
                    .contains(
                            "v₂ by every estimator against centrality",
                            "vₙ (MLE mean) against centrality",
                            "vₙ (MLE rms) against centrality",
                            "vₙ{2} against centrality",
                            "vₙ{4} against centrality",
                            "vₙ (sub-events) against centrality",
                            "vₙ against pt",
                            "vₙ against η",
                            "c22 against centrality",
                            "v22 against centrality",
                            "d against pt",
                            "rₙ with 1-3 GeV against pt",
                            "Flow of the region no against A: vₙ against pt",
                            "Tests of no flow",
                            "Tests of the true flow",
                            "Distribution of v₂",
                            "Detector: particles per unit of η",
                            "Occupancy in φ",
                            "v₂ in time",
                            "v22 in time",
                            "Events in time");
            assertThat(browser.find("main").getDomProperty("innerHTML")).doesNotContain("NaN", "undefined", "Infinity");
            browser.see(
                    "[aria-label='vₙ{2} against centrality']",
                    "<i>Lab: n = 2", "ratio", "centrality (%)", "Compared points without a ratio: 1");
            // The 5% point of a χ² with 6 degrees of freedom.
            browser.see("[aria-label='Tests of no flow']", "χ² with 6 dof", "above 12.59");

            String saved =
                    browser.find("[aria-label='vₙ against pt'] a[download]").getDomAttribute("href");
            browser.click("#differential option:nth-child(3)");
            browser.see("#differential figure", "class 30-60");
            assertThat(browser.errors()).isEmpty();
            browser.open(URI.create(saved.replace("'", "%27")));
            assertThat(browser.findAll("parsererror")).isEmpty();
            browser.see("svg", "pt (GeV)", "good windows", "ratio");

            browser.open(few.resolve("index.html").toUri());
            browser.see("#flow", "No event was fitted.");
            browser.see("#verdict", "Incomplete");
            assertThat(browser.errors()).isEmpty();
        }
    }

    @Test
    void anotherReportIsComparedByItsGoodWindowsAndASmallerReportLeavesNoOldTable() throws IOException {
        Path other = folder.resolve("other");
        analyse("--report", other).succeeded();
        Cli again = Cli.run(
                        "analyse",
                        events,
                        "--classes impact:0,30,60 --report",
                        other,
                        "--compare",
                        report.resolve("results.csv"))
                .succeeded();

        assertThat(again.err())
                .contains(
                        NAME + " (good windows)",
                        "Its classes are of centrality.",
                        "other settings than this run: etaGap, regions");
        String submission = Files.readString(other.resolve("hepdata/submission.yaml"));
        assertThat(other.resolve("hepdata").toFile().list())
                .allMatch(name -> name.equals("submission.yaml") || submission.contains('"' + name + '"'));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            n,v\\n2,0.1                                    | names the columns quantity and value
            quantity,n,value\\nmean,2,0,1                  | line 2 has more cells
            quantity,n,value\\nmean,2,0.1\\nmean,2,0.2     | line 3: an earlier row
            quantity,n,value\\nmean,2,0.1+-0.2             | line 2: value is
            quantity,n,axis,value\\nbyPt,2,pt,0.1          | a bin needs its axis
            quantity,class_low,value\\nmean,5,0.1          | class_low and class_high go together
            quantity,centrality,value\\nmean,0-5,0.1       | the column "centrality" is not one of
            quantity,value                                 | has no rows
            """)
    void aFaultInAComparedFileIsNamedBeforeTheAnalysis(String text, String cause) throws IOException {
        Path file = Files.writeString(folder.resolve("typed.csv"), text.replace("\\n", "\n"));
        assertThat(Cli.run("analyse", events, "--report", folder.resolve("never"), "--compare", file)
                        .failed(1, "typed.csv", cause)
                        .out())
                .isEmpty();
        assertThat(folder.resolve("never")).doesNotExist();
    }

    @Test
    void aReportsSummaryServesAsTheGoodRanges() {
        assertThat(Cli.run("analyse", events, "--json --no-checks --good-ranges", report.resolve("summary.json"))
                        .succeeded()
                        .json()
                        .at("/events/fitted"))
                .isEqualTo(json.at("/good/events/fitted"));
    }

    @Test
    void aTriggerThatNoEventHasIsWarnedOf() throws IOException {
        Path file = Files.writeString(folder.resolve("triggers.csv"), "event,phi,trigger\n1,1,MB\n");
        assertThat(Cli.run("analyse", file, "--classes trigger:MB,mb")
                        .succeeded()
                        .out())
                .containsOnlyOnce("No event has the trigger")
                .contains("trigger mb.");
    }

    @Test
    void aReportThatCannotBeMadeIsRefusedAtOnce() throws IOException {
        Path own = Files.createFile(Files.createDirectory(folder.resolve("own")).resolve("index.html"));
        Cli.run("analyse", events, "--report", own.getParent()).failed(1, "index.html that is not an earlier report's");
        assertThat(Cli.run("analyse", events, "--report", events)
                        .failed(1, "is a file, not a folder")
                        .out())
                .isEmpty();
        Cli.run("analyse", events, "--compare", report.resolve("results.csv")).failed(2, "needs --report");
        Cli.run("analyse", events, "--report", report, "--compare", report.resolve("results.csv"))
                .failed(2, "would overwrite");
        Cli.run("simulate", "--output", folder.resolve("x.avro"), "--report", report)
                .failed(2, "--report needs the run's results");
    }

    @Test
    void theTextFitsAScreenHoweverManyClassesThereAre() {
        String edges = IntStream.rangeClosed(0, 20)
                .mapToObj(i -> String.valueOf(3 * i))
                .collect(Collectors.joining(","));
        String text = Cli.run("analyse", events, "--window 1s --baseline-windows 3 --classes centrality:" + edges)
                .succeeded()
                .out();

        assertThat(text)
                .contains(
                        "PARTLY_GOOD",
                        "Alert ",
                        "in good windows",
                        "variance",
                        "v_n{2}",
                        "Wald",
                        "57-60",
                        "--full shows");
        assertThat(text.lines()).hasSizeLessThan(50).allMatch(line -> line.length() <= 110);
        assertThat(Cli.run("analyse", events, "--full").succeeded().out())
                .contains("Means of products", "Higher cumulants");
    }
}
