package org.vnstream.app.options;

import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.vnstream.app.broker.Ports;
import org.vnstream.sink.HttpOptions;
import picocli.CommandLine.Option;

/** Where HTTP is served, and to whom. */
public final class ServerOptions {
    /** Where the dashboard is unless told otherwise. */
    public static final int USUAL_PORT = 8080;

    @Option(
            names = "--http-port",
            paramLabel = "PORT",
            order = Groups.OUTLETS,
            description = "Port for HTTP; 0 is any free one. Default: 8080, or 8081 for processor.")
    private @Nullable Integer port;

    @Option(
            names = "--http-host",
            paramLabel = "ADDRESS",
            order = Groups.OUTLETS,
            description = "Address to listen on. Default: 127.0.0.1. Any other needs a token or --http-public.")
    private String host = Ports.LOOPBACK;

    @Option(
            names = "--http-token-file",
            paramLabel = "FILE",
            order = Groups.OUTLETS,
            description = "A file with the token that requests must carry. VNSTREAM_HTTP_TOKEN does the same.")
    private @Nullable Path tokenFile;

    @Option(names = "--http-public", order = Groups.OUTLETS, description = "Serve beyond loopback without a token.")
    private boolean open;

    /** For a server that others look for at {@code usualPort}. */
    public HttpOptions at(int usualPort) {
        return at(usualPort, null);
    }

    /** The same, for one that takes actions. */
    HttpOptions at(int usualPort, @Nullable String actionToken) {
        String token = Tokens.toRead(tokenFile);
        int chosen = Values.port("--http-port", Objects.requireNonNullElse(port, usualPort));
        return UsageException.whenInvalid(() -> new HttpOptions(host, chosen, token, open, actionToken));
    }

    /** For a server that prints its address, and so can take any port when {@code usualPort} is taken. */
    public HttpOptions preferably(int usualPort) {
        return preferably(usualPort, null);
    }

    HttpOptions preferably(int usualPort, @Nullable String actionToken) {
        return at(port != null || Ports.isFree(usualPort) ? usualPort : 0, actionToken);
    }
}
