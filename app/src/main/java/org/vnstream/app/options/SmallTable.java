package org.vnstream.app.options;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.vnstream.formats.columns.Guess;
import org.vnstream.schemas.VnstreamException;

/** A table of a few named columns as people and spreadsheets save it, with a title above it or none. */
final class SmallTable {
    private static final int MOST_TITLE_LINES = 200;
    private static final Pattern INVISIBLE = Pattern.compile("\\p{Cf}");
    private static final Pattern BLANK = Pattern.compile("\\p{Zs}");

    /** One row, with the letters of its columns' names. A column that the table lacks is empty. */
    record Row(long line, List<String> names, List<String> cells) {
        String get(String column) {
            int place = names.indexOf(column.replace("_", ""));
            return place >= 0 && place < cells.size() ? cells.get(place) : "";
        }
    }

    private SmallTable() {}

    /** The rows below the first line that names the needed columns. That line may come again, where files were joined. */
    static List<Row> rows(String text, List<String> needed) throws IOException {
        List<String> lines = text.lines().toList();
        for (int i = 0; i < Math.min(lines.size(), MOST_TITLE_LINES); i++) {
            for (String separator : List.of(",", ";", "\t", "|")) {
                List<String> names = Stream.of(lines.get(i).split(Pattern.quote(separator), -1))
                        .map(Guess::letters)
                        .toList();
                if (names.containsAll(needed)) {
                    return rows(String.join("\n", lines.subList(i + 1, lines.size())), i + 1, separator, names);
                }
            }
        }
        throw new VnstreamException("no line near the top names the columns "
                + String.join(", ", needed.subList(0, needed.size() - 1)) + " and " + needed.get(needed.size() - 1));
    }

    private static List<Row> rows(String body, int linesAbove, String separator, List<String> header)
            throws IOException {
        CSVFormat format = CSVFormat.DEFAULT
                .builder()
                .setDelimiter(separator)
                .setCommentMarker('#')
                .setIgnoreSurroundingSpaces(true)
                .get();
        List<Row> rows = new ArrayList<>();
        List<String> names = header;
        try (CSVParser parser = CSVParser.parse(body + "\n", format)) {
            for (CSVRecord record : parser) {
                long line = linesAbove + parser.getCurrentLineNumber();
                List<String> cells = record.stream()
                        .map(cell -> BLANK.matcher(INVISIBLE.matcher(cell).replaceAll(""))
                                .replaceAll(" ")
                                .strip())
                        .toList();
                if (cells.stream().allMatch(cell -> header.contains(Guess.letters(cell)))
                        && cells.size() == header.size()
                        && !cells.stream().allMatch(String::isEmpty)) {
                    names = cells.stream().map(Guess::letters).toList();
                } else if (cells.stream().skip(names.size()).anyMatch(cell -> !cell.isEmpty())) {
                    throw new VnstreamException(
                            "line " + line
                                    + " has more cells than the header. A text with the separator in it, or a decimal comma, needs quotes");
                } else if (!cells.stream().allMatch(String::isEmpty)) {
                    rows.add(new Row(line, names, cells));
                }
            }
        }
        return rows;
    }
}
