package org.vnstream.sink;

import java.net.InetAddress;
import java.net.UnknownHostException;
import org.jspecify.annotations.Nullable;
import org.vnstream.schemas.VnstreamException;
import org.vnstream.sink.http.ActionGuard;

/**
 * Where to serve HTTP, and to whom.
 *
 * @param port 0 takes a free one
 * @param token what every request must show; it is never printed
 * @param open whether the user has said that an address beyond loopback needs no token
 * @param actionToken what an action must show besides; it is never printed
 */
public record HttpOptions(
        String host,
        int port,
        @Nullable String token,
        boolean open,
        @Nullable String actionToken) {
    public HttpOptions(String host, int port, @Nullable String token, boolean open) {
        this(host, port, token, open, null);
    }

    public HttpOptions {
        if (port < 0 || port > 65_535) {
            throw new VnstreamException("the HTTP port must be from 0 to 65535, not " + port);
        }
        if (token != null && !token.matches("[!-~]+")) {
            throw new VnstreamException("the HTTP token must be one word of printable ASCII, and not empty");
        }
        if (actionToken != null && (!actionToken.matches("[!-~]+") || actionToken.equals(token))) {
            throw new VnstreamException(
                    "the token for actions must be one word of printable ASCII, and not the token that reads");
        }
        if (!resolve(host).isLoopbackAddress() && token == null && !open) {
            throw new VnstreamException("other machines could reach HTTP on " + host + ": give a token with"
                    + " --http-token-file or VNSTREAM_HTTP_TOKEN, or say --http-public");
        }
    }

    private static InetAddress resolve(String host) {
        try {
            return InetAddress.getByName(host);
        } catch (UnknownHostException e) {
            throw new VnstreamException("--http-host " + host + " is not a known address", e);
        }
    }

    InetAddress address() {
        return resolve(host);
    }

    ActionGuard actionGuard() {
        return new ActionGuard(address().isLoopbackAddress(), token != null, actionToken);
    }

    @Override
    public String toString() {
        return host + ":" + port + (token == null ? "" : " with a token");
    }
}
