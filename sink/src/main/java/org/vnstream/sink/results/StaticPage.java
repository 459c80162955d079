package org.vnstream.sink.results;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * A page that needs no other file and no server, and draws with the dashboard's modules. A browser does not let a page on
 * a disk import modules, so they are joined into one script, in which each keeps a scope of its own.
 */
public final class StaticPage {
    private static final String FOLDER = "/org/vnstream/sink/dashboard/";
    private static final Pattern IMPORT = Pattern.compile("(?m)^import (\\{[^}]*}) from '\\./([\\w-]+\\.js)';$");
    private static final Pattern EXPORT = Pattern.compile("(?m)^export (?=(?:const|function|class) (\\w+))");

    private final String style = resource("style.css") + resource("static.css");
    private final String script;

    /** A page that runs the named module of the dashboard's folder. */
    public StaticPage(String module) {
        StringBuilder joined = new StringBuilder("\n'use strict';\nconst modules = {};\n");
        join(module, new HashSet<>(), joined);
        script = joined.toString();
    }

    private static void join(String module, Set<String> done, StringBuilder joined) {
        if (done.add(module)) {
            String source = resource(module);
            IMPORT.matcher(source).results().forEach(one -> join(one.group(2), done, joined));
            String exports =
                    EXPORT.matcher(source).results().map(one -> one.group(1)).collect(Collectors.joining(", "));
            String body = EXPORT.matcher(IMPORT.matcher(source).replaceAll("const $1 = modules['$2'];"))
                    .replaceAll("");
            joined.append("modules['" + module + "'] = (() => {\n" + body + "return { " + exports + " };\n})();\n");
        }
    }

    /** The content security policy that lets only the page's own script and style work. */
    public String policy() {
        return "default-src 'none'; img-src data:; base-uri 'none'; form-action 'none'; script-src " + hash(script)
                + "; style-src " + hash(style);
    }

    /**
     * The whole page.
     *
     * @param title text, which is escaped here
     * @param html what stands in its {@code main}
     * @param json what the module reads from the element with the id "data"
     */
    public String with(String title, String html, String json) {
        return """
                <!doctype html>
                <html lang="en">
                <head>
                <meta charset="utf-8">
                <meta http-equiv="Content-Security-Policy" content="%s">
                <meta name="viewport" content="width=device-width, initial-scale=1">
                <title>%s</title>
                <link rel="icon" href="data:,">
                <style>%s</style>
                </head>
                <body>
                <noscript>The figures need JavaScript.</noscript>
                <main>%s</main>
                <script type="application/json" id="data">%s</script>
                <script>%s</script>
                </body>
                </html>
                """.formatted(policy(), escape(title), style, html, json.replace("<", "\\u003c"), script);
    }

    /** Text as it must stand in HTML. */
    public static String escape(String text) {
        return text.replace("&", "&amp;").replace("<", "&lt;").replace("\"", "&quot;");
    }

    private static String hash(String text) {
        try {
            return "'sha256-"
                    + Base64.getEncoder()
                            .encodeToString(MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8)))
                    + "'";
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }

    /** A browser takes the hash after it has made all line breaks alike. */
    private static String resource(String name) {
        try (InputStream in = Objects.requireNonNull(StaticPage.class.getResourceAsStream(FOLDER + name), name)) {
            return new String(in.readAllBytes(), UTF_8).replace("\r\n", "\n");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
