package org.vnstream.app.options;

import java.net.URI;
import java.net.URISyntaxException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.vnstream.app.station.Station;
import org.vnstream.avro.Summary;
import org.vnstream.sink.HttpOptions;
import picocli.CommandLine.Option;

/** Who is told of alerts. */
public final class ReceiverOptions {
    @Option(
            names = "--alertmanager",
            paramLabel = "URL",
            order = 75,
            description = "An Alertmanager to send alerts to, such as http://127.0.0.1:9093. Can be repeated.")
    private List<String> alertmanagers = new ArrayList<>();

    @Option(
            names = "--webhook",
            paramLabel = "URL",
            order = 75,
            description = "A URL to post each alert to, as JSON. Can be repeated.")
    private List<String> webhooks = new ArrayList<>();

    public boolean isEmpty() {
        return alertmanagers.isEmpty() && webhooks.isEmpty();
    }

    /** Starts the sink, and returns the dashboard's address. */
    public URI startSink(Station station, HttpOptions http, Consumer<Summary> listener) {
        return station.startSink(http, urls("--alertmanager", alertmanagers), urls("--webhook", webhooks), listener);
    }

    /** An error does not quote the URL, which often is the secret. */
    private static List<URI> urls(String option, List<String> texts) {
        List<URI> urls = new ArrayList<>();
        for (String text : texts) {
            try {
                URI url = new URI(text);
                if (!text.matches("https?://.+") || url.getHost() == null) {
                    throw new URISyntaxException("", "no host");
                }
                urls.add(url);
            } catch (URISyntaxException e) {
                throw new UsageException(option + " needs a valid URL that starts with http:// or https://");
            }
        }
        return urls;
    }
}
