package org.vnstream.app.paper;

import static org.vnstream.sink.results.StaticPage.escape;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.vnstream.sink.results.StaticPage;

/** The report as one page that needs no other file. */
final class HtmlPage {
    private static final String INTRODUCTION = """
            <h1>The paper, recomputed</h1>
            <p>Ye, Qian, Yue, Hama and Kodama, “Utilizing maximum likelihood estimator for flow analysis”, arXiv:2304.00336.
            Every value under “Ours” comes from vnstream’s own simulator and estimator, with seed %d. Unless a section says
            otherwise, (v2, v3, v4) = (0.2, 0.08, 0.25). The CSV files beside this page hold the same numbers.</p>
            <p>Two values <b>agree</b> when they are at most 3 errors apart. That error adds up ours, the printed value’s rounding,
            and the statistical error that the paper’s sample must have had: of 1000 events, where it gives no other number. A value
            near the limit can change sides with the seed.</p>
            <nav>%s</nav>
            """;

    private HtmlPage() {}

    static String of(List<Section> sections, long seed) throws IOException {
        StringBuilder contents = new StringBuilder();
        StringBuilder body = new StringBuilder();
        for (Section section : sections) {
            contents.append("<span><a href=\"#%s\">%s</a> %s</span>\n"
                    .formatted(section.id(), escape(section.title()), tally(section)));
            append(body, section);
        }
        Map<String, List<Chart>> charts = sections.stream().collect(Collectors.toMap(Section::id, Section::charts));
        return new StaticPage("paper.js")
                .with(
                        "The paper, recomputed by vnstream",
                        INTRODUCTION.formatted(seed, contents) + body,
                        new ObjectMapper().writeValueAsString(charts));
    }

    private static String tally(Section section) {
        long compared =
                section.rows().stream().filter(row -> !row.printed().isEmpty()).count();
        long differing = section.rows().stream().filter(Row::differs).count();
        return compared == 0 ? "" : "(" + (compared - differing) + " of " + compared + " agree)";
    }

    private static void append(StringBuilder html, Section section) {
        html.append("<section id=\"%s\">\n<h2>%s</h2>\n<p>%s</p>\n<div class=\"figures\"></div>\n"
                .formatted(section.id(), escape(section.title()), escape(section.method())));
        if (!section.rows().isEmpty()) {
            html.append("<div class=\"card table\"><table>\n<thead><tr><th>Quantity<th>Printed<th>Ours<th>Errors apart"
                    + "<th>Verdict<th>Why, or what it is</thead>\n<tbody>\n");
            for (Row row : section.rows()) {
                html.append("<tr class=\"%s\"><td>%s<td>%s<td>%s<td>%s<td>%s<td class=\"prose\">%s\n"
                        .formatted(
                                row.verdict(),
                                escape(row.quantity()),
                                escape(row.printed()),
                                format(row.ours()),
                                distance(row),
                                row.verdict(),
                                escape(row.explanation())));
            }
            html.append("</tbody></table></div>\n");
        }
        html.append("</section>\n");
    }

    private static String distance(Row row) {
        if (row.printed().isEmpty()) {
            return "";
        }
        return row.distance() > 99 ? "&gt; 99" : String.format(Locale.ROOT, "%.1f", row.distance());
    }

    /** To two digits of the error, with a common power of ten for a small value. */
    private static String format(Measured number) {
        double size = Math.abs(number.value());
        int exponent = size > 0 && size < 0.01 ? (int) Math.floor(Math.log10(size)) : 0;
        double unit = Math.pow(10, exponent);
        String suffix = exponent == 0 ? "" : "e" + exponent;
        if (number.error() == 0) {
            return String.format(Locale.ROOT, "%.3f%s", number.value() / unit, suffix);
        }
        String digits = "%." + Math.max(0, 1 - (int) Math.floor(Math.log10(number.error() / unit))) + "f";
        String both = String.format(Locale.ROOT, digits + " ± " + digits, number.value() / unit, number.error() / unit);
        return exponent == 0 ? both : "(" + both + ")" + suffix;
    }
}
