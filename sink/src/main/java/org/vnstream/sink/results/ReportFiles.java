package org.vnstream.sink.results;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.vnstream.monitor.quality.Quality;
import org.vnstream.monitor.quality.Stretch;
import org.vnstream.schemas.VnstreamException;
import org.vnstream.sink.report.CsvRows;

/** The files of a report, in a folder or in a zip archive. */
public final class ReportFiles {
    /** The name of the page in a report's folder. */
    public static final String PAGE = "index.html";

    /** The name of the run's summary there. */
    public static final String SUMMARY = "summary.json";

    /** The name of the table of results there. */
    public static final String RESULTS = "results.csv";

    private static final String WINDOWS = "windows.csv";

    /** The files that stand in the folder itself. */
    public static final List<String> TOP = List.of(PAGE, RESULTS, WINDOWS, SUMMARY);

    private static final String HEPDATA = "hepdata";
    private static final List<String> WINDOW_COLUMNS = List.of("run", "start", "end", "quality");

    private ReportFiles() {}

    /** Makes the folder if need be, and fails if it cannot be written. Call it before a long analysis. */
    public static void prepare(Path folder) {
        try {
            Files.createDirectories(folder);
            for (String name : Files.isDirectory(folder.resolve(HEPDATA)) ? List.<String>of() : TOP) {
                if (Files.exists(folder.resolve(name))) {
                    throw new IOException(
                            "it has a file " + name + " that is not an earlier report's. Name another folder");
                }
            }
            if (!Files.isWritable(folder)) {
                throw new AccessDeniedException(folder.toString());
            }
        } catch (IOException e) {
            throw failure(folder, e);
        }
    }

    /** Writes the report into a folder, in place of an earlier one. Other files there stay. */
    public static void write(Report report, Path folder) {
        Map<String, String> files = of(report);
        try {
            // HEPData refuses a submission with a table that it does not name.
            try (DirectoryStream<Path> earlier =
                    Files.newDirectoryStream(Files.createDirectories(folder.resolve(HEPDATA)), "table-[0-9]*.yaml")) {
                for (Path table : earlier) {
                    Files.delete(table);
                }
            }
            for (Map.Entry<String, String> file : files.entrySet()) {
                Files.write(folder.resolve(file.getKey()), file.getValue().getBytes(UTF_8));
            }
        } catch (IOException e) {
            throw failure(folder, e);
        }
    }

    public static byte[] zip(Report report) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            for (Map.Entry<String, String> file : of(report).entrySet()) {
                zip.putNextEntry(new ZipEntry(file.getKey()));
                zip.write(file.getValue().getBytes(UTF_8));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    /** The error for a report that cannot be written. */
    public static VnstreamException failure(Path folder, IOException cause) {
        String reason = cause instanceof FileAlreadyExistsException file
                ? file.getFile() + " is a file, not a folder"
                : cause instanceof AccessDeniedException denied
                        ? "permission denied for " + denied.getFile()
                        : cause.getMessage();
        return new VnstreamException("cannot write the report to " + folder + ": " + reason, cause);
    }

    /** By path. */
    private static Map<String, String> of(Report report) {
        Map<String, String> files = new LinkedHashMap<>();
        files.put(RESULTS, results(report));
        files.put(WINDOWS, windows(report));
        files.put(SUMMARY, report.json + "\n");
        HepData.of(report).forEach((name, text) -> files.put(HEPDATA + "/" + name, text));
        files.put(PAGE, ReportPage.of(report, List.of(RESULTS, WINDOWS, SUMMARY, HEPDATA + "/" + HepData.SUBMISSION)));
        return files;
    }

    private static String results(Report report) {
        StringWriter out = new StringWriter();
        CsvRows.print(ResultRow.COLUMNS, out);
        report.rows.all().forEach(row -> CsvRows.print(row.cells(), out));
        return out.toString();
    }

    private static String windows(Report report) {
        List<String> names = report.windows.names().stream()
                .filter(name ->
                        !List.of("start", "end", "revision", "closed").contains(name) && !name.startsWith("change."))
                .toList();
        List<double[]> columns = names.stream().map(report.windows::column).toList();
        double[] starts = report.windows.column("start");
        double[] ends = report.windows.column("end");
        StringWriter out = new StringWriter();
        CsvRows.print(Stream.concat(WINDOW_COLUMNS.stream(), names.stream()).toList(), out);
        for (int i = 0; i < starts.length; i++) {
            Instant start = Instant.ofEpochMilli((long) starts[i]);
            Instant end = Instant.ofEpochMilli((long) ends[i]);
            List<Object> cells =
                    new ArrayList<>(List.of(report.run.summary().getRun(), start, end, quality(report, start, end)));
            for (double[] column : columns) {
                cells.add(column[i]);
            }
            CsvRows.print(cells.stream().map(ResultRow::cell).toList(), out);
        }
        return out.toString();
    }

    /** A window that a flag cuts is good only if all of it is. */
    private static Quality quality(Report report, Instant start, Instant end) {
        Set<Quality> found = report.run.quality().ranges().stream()
                .filter(range -> range.start().isBefore(end) && range.end().isAfter(start))
                .map(Stretch::quality)
                .collect(Collectors.toSet());
        return found.contains(Quality.BAD)
                ? Quality.BAD
                : found.equals(Set.of(Quality.GOOD)) ? Quality.GOOD : Quality.NOT_JUDGED;
    }
}
