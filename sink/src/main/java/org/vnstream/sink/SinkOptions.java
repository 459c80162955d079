package org.vnstream.sink;

import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import org.vnstream.schemas.VnstreamException;

/**
 * What a sink needs besides Kafka. The URLs may hold secrets, and are never printed.
 *
 * @param dataDir the folder of its history
 * @param alertmanagers base URLs, such as http://localhost:9093
 */
public record SinkOptions(Path dataDir, HttpOptions http, List<URI> alertmanagers, List<URI> webhooks) {
    public SinkOptions {
        alertmanagers = webAddresses(alertmanagers, "an Alertmanager");
        webhooks = webAddresses(webhooks, "a webhook");
    }

    private static List<URI> webAddresses(List<URI> urls, String what) {
        for (URI url : urls) {
            boolean web = "http".equalsIgnoreCase(url.getScheme()) || "https".equalsIgnoreCase(url.getScheme());
            if (!web || url.getHost() == null || url.getPort() > 65_535) {
                throw new VnstreamException("the URL of " + what + " must be http:// or https://, then a valid host");
            }
        }
        return urls.stream().distinct().toList();
    }

    @Override
    public String toString() {
        return "history in " + dataDir + ", HTTP on " + http;
    }
}
