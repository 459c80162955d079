package org.vnstream.sink.http;

import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.NotFoundResponse;
import java.io.InputStream;
import java.util.Map;

/** The dashboard's files, from the jar. */
public final class DashboardRoutes {
    private static final String FOLDER = "/org/vnstream/sink/dashboard/";

    private static final Map<String, String> TYPES =
            Map.of("html", "text/html", "js", "text/javascript", "css", "text/css", "svg", "image/svg+xml");

    private DashboardRoutes() {}

    public static void addTo(RoutesConfig routes) {
        routes.get("/", context -> serve(context, "index.html"));
        routes.get("/assets/{file}", context -> serve(context, context.pathParam("file")));
    }

    private static void serve(Context context, String file) {
        String type = TYPES.get(file.substring(file.lastIndexOf('.') + 1));
        InputStream content = type != null && file.matches("[\\w-]+(\\.\\w+)+")
                ? DashboardRoutes.class.getResourceAsStream(FOLDER + file)
                : null;
        if (content == null) {
            throw new NotFoundResponse("the dashboard has no such file");
        }
        context.contentType(type + "; charset=utf-8").result(content);
    }
}
