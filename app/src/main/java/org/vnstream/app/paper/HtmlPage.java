package org.vnstream.app.paper;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Properties;

/** The report as one page that needs no other file. */
final class HtmlPage {
    private HtmlPage() {}

    static String of(List<Section> sections, long seed) throws IOException {
        Properties library = new Properties();
        library.load(new StringReader(resource("/META-INF/maven/org.webjars.npm/uplot/pom.properties")));
        String uplot = "/META-INF/resources/webjars/uplot/" + library.getProperty("version") + "/";
        StringBuilder contents = new StringBuilder();
        StringBuilder body = new StringBuilder();
        for (Section section : sections) {
            contents.append("<li><a href=\"#%s\">%s</a> %s</li>\n"
                    .formatted(section.id(), escape(section.title()), tally(section)));
            append(body, section);
        }
        return resource("report.html")
                .replace("{{seed}}", Long.toString(seed))
                .replace("{{contents}}", contents)
                .replace("{{sections}}", body)
                .replace("{{style}}", resource(uplot + "dist/uPlot.min.css") + resource("report.css"))
                .replace(
                        "{{script}}",
                        "/* uPlot\n" + resource(uplot + "LICENSE") + "*/\n" + resource(uplot + "dist/uPlot.iife.min.js")
                                + resource("report.js"));
    }

    private static String tally(Section section) {
        long compared =
                section.rows().stream().filter(row -> !row.printed().isEmpty()).count();
        long differing = section.rows().stream().filter(Row::differs).count();
        return compared == 0 ? "" : "<span>" + (compared - differing) + " of " + compared + " agree</span>";
    }

    private static void append(StringBuilder html, Section section) throws IOException {
        html.append("<section id=\"%s\">\n<h2>%s</h2>\n<p>%s</p>\n<div class=\"charts\">\n"
                .formatted(section.id(), escape(section.title()), escape(section.method())));
        for (Chart chart : section.charts()) {
            html.append("<figure data-chart=\"%s\"></figure>\n"
                    .formatted(escape(new ObjectMapper().writeValueAsString(chart))));
        }
        html.append("</div>\n");
        if (!section.rows().isEmpty()) {
            html.append("<div class=\"table\"><table>\n<thead><tr><th>Quantity<th>Printed<th>Ours<th>Errors apart"
                    + "<th>Verdict<th>Why, or what it is</thead>\n<tbody>\n");
            for (Row row : section.rows()) {
                html.append("<tr class=\"%s\"><td>%s<td>%s<td>%s<td>%s<td>%s<td>%s\n"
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

    private static String escape(String text) {
        return text.replace("&", "&amp;").replace("<", "&lt;").replace("\"", "&quot;");
    }

    private static String resource(String name) throws IOException {
        try (InputStream in = HtmlPage.class.getResourceAsStream(name)) {
            if (in == null) {
                throw new IOException(name + " is missing from the class path");
            }
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        }
    }
}
