package org.vnstream.app.options;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.vnstream.app.broker.Ports;
import org.vnstream.app.station.SinkClient;
import picocli.CommandLine.Option;

/** Which running sink a command talks to. */
public final class ClientOptions {
    @Option(
            names = "--sink",
            paramLabel = "URL",
            order = Groups.SINK,
            description = "The dashboard's address. Default: http://127.0.0.1:8080.")
    private String address = "http://" + Ports.LOOPBACK + ":" + ServerOptions.USUAL_PORT;

    @Option(
            names = "--http-token-file",
            paramLabel = "FILE",
            order = Groups.SINK,
            description = "A file with the token that reads, if the sink has one. VNSTREAM_HTTP_TOKEN does the same.")
    private @Nullable Path tokenFile;

    public SinkClient client() {
        return client(null);
    }

    SinkClient client(@Nullable String actionToken) {
        return Tokens.client("--sink", address, Tokens.toRead(tokenFile), actionToken);
    }
}
