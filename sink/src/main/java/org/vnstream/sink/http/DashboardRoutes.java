package org.vnstream.sink.http;

import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.NotFoundResponse;
import java.io.InputStream;
import java.util.Map;

/** The dashboard's files, from the jar. */
public final class DashboardRoutes {
    private static final String OWN = "/org/vnstream/sink/dashboard/";
    private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/dist/";
    private static final Map<String, String> TYPES =
            Map.of("html", "text/html", "js", "text/javascript", "css", "text/css", "svg", "image/svg+xml");

    private DashboardRoutes() {}

    public static void addTo(RoutesConfig routes) {
        routes.get("/", context -> serve(context, OWN, "index.html"));
        routes.get("/assets/{file}", context -> {
            String file = context.pathParam("file");
            serve(context, file.startsWith("uPlot.") ? UPLOT : OWN, file);
        });
    }

    private static void serve(Context context, String folder, String file) {
        String type = TYPES.get(file.substring(file.lastIndexOf('.') + 1));
        InputStream content = type != null && file.matches("[\\w-]+(\\.\\w+)+")
                ? DashboardRoutes.class.getResourceAsStream(folder + file)
                : null;
        if (content == null) {
            throw new NotFoundResponse("the dashboard has no such file");
        }
        context.contentType(type + "; charset=utf-8").result(content);
    }
}
