package org.vnstream.sink.http;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Handler;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.time.Instant;
import java.util.List;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/** {@code /health} and {@code /metrics}. */
public final class StatusRoutes {
    /** Libraries' meters whose names promtool refuses: with an abbreviated unit, or named like a histogram's part. */
    private static final Pattern MISNAMED = Pattern.compile("\\w+_((ms|ns|sec)(_\\w+)?|count|sum)");

    private final PrometheusMeterRegistry registry;
    private final Supplier<List<String>> problems;
    private final Runnable beforeScrape;

    public StatusRoutes(PrometheusMeterRegistry registry, Supplier<List<String>> problems, Runnable beforeScrape) {
        this.registry = registry;
        this.problems = problems;
        this.beforeScrape = beforeScrape;
        Gauge.builder("vnstream.healthy", () -> problems.get().isEmpty() ? 1 : 0)
                .description("1 while /health passes, otherwise 0")
                .register(registry);
    }

    public void addTo(RoutesConfig routes) {
        Handler health = context -> {
            List<String> present = problems.get();
            WebServer.send(context.status(present.isEmpty() ? 200 : 503), health(present));
        };
        routes.get("/health", health);
        // Javalin would answer 200 without asking the handler.
        routes.head("/health", health);
        routes.get(
                "/metrics",
                context -> context.contentType("text/plain; version=0.0.4; charset=utf-8")
                        .result(scrape()));
    }

    static ObjectNode healthAndTime(List<String> problems) {
        return health(problems).put("time", Instant.now().toString());
    }

    private static ObjectNode health(List<String> problems) {
        ObjectNode health = JsonNodeFactory.instance.objectNode().put("status", problems.isEmpty() ? "UP" : "DOWN");
        problems.forEach(health.putArray("problems")::add);
        return health;
    }

    /** Leaves out the libraries' families that are misnamed or have no help text. */
    private synchronized String scrape() {
        beforeScrape.run();
        StringBuilder text = new StringBuilder();
        String helped = "";
        boolean kept = false;
        for (String line : registry.scrape().lines().toList()) {
            if (line.startsWith("# ")) {
                String family = line.split(" ", 4)[2];
                helped = line.matches("# HELP \\S+ +\\S.*") ? family : helped;
                kept = family.startsWith("vnstream_")
                        || (family.equals(helped) && !MISNAMED.matcher(family).matches());
            }
            if (kept) {
                text.append(line).append('\n');
            }
        }
        return text.toString();
    }
}
