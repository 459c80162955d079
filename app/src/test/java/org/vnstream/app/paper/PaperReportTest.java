package org.vnstream.app.paper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.vnstream.app.rig.Browser;
import org.vnstream.schemas.VnstreamException;
import org.vnstream.sink.results.ReportFiles;

class PaperReportTest {
    @TempDir
    Path folder;

    private List<Map<String, String>> rows(String section, String quantity) throws IOException {
        try (Reader in = Files.newBufferedReader(folder.resolve(section + ".csv"))) {
            return CSVFormat.RFC4180.builder().setHeader().get().parse(in).stream()
                    .map(CSVRecord::toMap)
                    .filter(row -> row.get("quantity").contains(quantity))
                    .toList();
        }
    }

    @Test
    void theReportStandsAloneAndSaysWhatReproduces() throws IOException {
        List<Double> progress = new ArrayList<>();
        PaperReport.write(folder, 1, progress::add);
        assertThat(progress).isSorted().endsWith(1.0);

        String page = Files.readString(folder.resolve(ReportFiles.PAGE));
        assertThat(page).doesNotContain("{{seed}}", "src=", "href=\"http");
        assertThat(page.substring(0, page.indexOf("<script>"))).doesNotContain("NaN", "Infinity");
        for (int table = 1; table <= 8; table++) {
            assertThat(page).contains("id=\"table-" + table + "\"");
            assertThat(rows("table-" + table, "")).isNotEmpty();
        }
        for (int figure = 1; figure <= 5; figure++) {
            assertThat(folder.resolve("figure-" + figure + "-points.csv")).isNotEmptyFile();
        }
        assertThat(rows("table-3", "two-particle"))
                .hasSize(6)
                .allMatch(row -> row.get("verdict").equals("agrees"));
        assertThat(rows("table-3", "M = 1000, variance, MLE"))
                .singleElement()
                .matches(row ->
                        row.get("verdict").equals("differs") && row.get("note").contains("Cramér-Rao"));
        try (Browser browser = new Browser()) {
            browser.open(folder.resolve(ReportFiles.PAGE).toUri());
            IntStream.rangeClosed(1, 5).forEach(figure -> browser.see("#figure-" + figure + " figure", "Save as SVG"));
            assertThat(browser.errors()).isEmpty();
        }
    }

    @Test
    void aVerdictAllowsForBothErrorsAndTheRounding() {
        Measured ours = new Measured(0.2049, 0.001, 4000);
        assertThat(Row.of("", "0.2000", ours).verdict()).isEqualTo("agrees");
        assertThat(Row.of("", "0.2000", ours, 0).verdict()).isEqualTo("differs");
        assertThat(Row.of("", "0.20", ours, 0).verdict()).isEqualTo("agrees");
        assertThat(Row.ofExact("", "0.20", ours).explanation()).isEqualTo("No cause is known.");
    }

    @Test
    void aFileInTheFoldersPlaceIsRefusedAtOnce() throws IOException {
        Path file = Files.createFile(folder.resolve("taken"));
        assertThatThrownBy(() -> PaperReport.write(file, 1, done -> {}))
                .isInstanceOf(VnstreamException.class)
                .hasMessageContaining("not a folder");
    }
}
