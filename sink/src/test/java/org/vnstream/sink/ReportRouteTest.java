package org.vnstream.sink;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.By;

class ReportRouteTest extends BrowserTest {
    @Test
    void theDashboardOffersTheReportOfAnOpenRunThatAPersonHasRuledOutInPart() throws Exception {
        String run = "a/<b>";
        controls = new RecordingControl().controls();
        IntStream.range(0, 3).forEach(i -> feed(Results.round(run, i, 0.08)));
        assertDone(act("flag", "{'run': 'a/<b>', 'start': 0, 'end': 1000, 'quality': 'bad'}"));
        browser.get(sink().address().toString());
        see("#report", "Report");
        String files = browser.findElement(By.id("report-files")).getDomProperty("href");

        browser.get(browser.findElement(By.id("report-page")).getDomProperty("href"));

        see("h1", run);
        see("#verdict", "so far");
        see("#flow figure", "WITH BAD DATA");
        see("#time figure", "bad");
        assertThat(consoleErrors()).isEmpty();
        List<String> names = new ArrayList<>();
        try (ZipInputStream zip = new ZipInputStream(URI.create(files).toURL().openStream())) {
            for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
                names.add(entry.getName());
            }
        }
        assertThat(names)
                .contains("index.html", "results.csv", "windows.csv", "summary.json", "hepdata/submission.yaml");
        assertThat(get("api/runs/none/report").statusCode()).isEqualTo(404);
    }
}
