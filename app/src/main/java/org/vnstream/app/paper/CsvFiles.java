package org.vnstream.app.paper;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;

/** A section's numbers as ID.csv, and the points of its charts as ID-points.csv. */
final class CsvFiles {
    private CsvFiles() {}

    static void write(Path directory, Section section) throws IOException {
        if (!section.rows().isEmpty()) {
            try (CSVPrinter csv = open(directory.resolve(section.id() + ".csv"))) {
                csv.printRecord("quantity", "printed", "ours", "error", "errors_apart", "verdict", "note");
                for (Row row : section.rows()) {
                    csv.printRecord(
                            row.quantity(),
                            row.printed(),
                            row.ours().value(),
                            row.ours().error(),
                            row.printed().isEmpty() ? "" : row.distance(),
                            row.verdict(),
                            row.explanation());
                }
            }
        }
        if (!section.charts().isEmpty()) {
            try (CSVPrinter csv = open(directory.resolve(section.id() + "-points.csv"))) {
                csv.printRecord("panel", "series", "x", "y", "error");
                for (Chart chart : section.charts()) {
                    print(csv, chart);
                }
            }
        }
    }

    private static void print(CSVPrinter csv, Chart chart) throws IOException {
        for (Chart.Series series : chart.series()) {
            for (int i = 0; i < chart.x().size(); i++) {
                csv.printRecord(
                        chart.title(),
                        series.label(),
                        chart.categories().isEmpty()
                                ? chart.x().get(i)
                                : chart.categories().get(i),
                        series.y().get(i),
                        series.errors().isEmpty() ? "" : series.errors().get(i));
            }
        }
    }

    private static CSVPrinter open(Path file) throws IOException {
        return new CSVPrinter(Files.newBufferedWriter(file), CSVFormat.RFC4180);
    }
}
