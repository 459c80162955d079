package org.vnstream.sink.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.javalin.http.Context;
import io.javalin.http.ForbiddenResponse;
import io.javalin.http.HttpResponseException;
import java.security.MessageDigest;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Decides whether a request may act. It comes after the {@link Guard}, which decides whether it may read. */
public final class ActionGuard {
    /** Not Authorization, which has the token that reads, and which a browser sends by itself. */
    public static final String TOKEN_HEADER = "X-Action-Token";

    private static final String REMEDY =
            "the sink needs a token for actions, from --http-action-token-file or VNSTREAM_HTTP_ACTION_TOKEN";

    private final boolean loopback;
    private final boolean readingNeedsToken;
    private final @Nullable String token;

    public ActionGuard(boolean loopback, boolean readingNeedsToken, @Nullable String token) {
        this.loopback = loopback;
        this.readingNeedsToken = readingNeedsToken;
        this.token = token;
    }

    boolean needsToken() {
        return token != null;
    }

    /** Why this client can take no action at all, if so. */
    Optional<String> whyOff(Context context) {
        if (token != null) {
            return Optional.empty();
        }
        if (!loopback
                || Stream.of("Forwarded", "X-Forwarded-For", "X-Real-IP", "Via")
                        .anyMatch(name -> context.header(name) != null)) {
            return Optional.of("actions are off beyond loopback: " + REMEDY);
        }
        // Whoever guards reading on loopback does not trust all who can reach it.
        return readingNeedsToken
                ? Optional.of("actions are off, since the token only reads: " + REMEDY)
                : Optional.empty();
    }

    void check(Context context) {
        whyOff(context).ifPresent(why -> {
            throw new ForbiddenResponse(why);
        });
        if (isFromAnotherSite(context)) {
            throw new ForbiddenResponse("the request has another origin: a page of another site cannot act here"
                    + (token == null ? ". Behind a proxy, " + REMEDY : ""));
        }
        String shown = Objects.requireNonNullElse(context.header(TOKEN_HEADER), "");
        if (token != null && !MessageDigest.isEqual(shown.getBytes(UTF_8), token.getBytes(UTF_8))) {
            throw new ForbiddenResponse("the token for actions, in the header " + TOKEN_HEADER + ", is "
                    + (shown.isEmpty() ? "missing" : "wrong"));
        }
        // A page of another site can send this type only after a CORS preflight, which the sink never allows.
        if (!String.valueOf(context.contentType()).matches("(?i)\\s*application/json\\s*(;.*)?")) {
            throw new HttpResponseException(415, "an action must have the Content-Type application/json");
        }
    }

    /**
     * A script sends neither header. Behind a proxy the origin is not the Host, and over plain HTTP a browser does not say whether
     * it is the page's own. A token settles that, since another site neither knows it nor may send its header. Without one the
     * origin must be this machine, because any other site can point its own name at a proxy.
     */
    private boolean isFromAnotherSite(Context context) {
        String site = context.header("Sec-Fetch-Site");
        if (site != null && !site.equals("same-origin")) {
            return true;
        }
        String origin = context.header("Origin");
        if (origin == null || token != null) {
            return false;
        }
        String host = origin.replaceFirst("(?i)^https?://", "");
        return !host.equalsIgnoreCase(context.header("Host")) && !(site != null && Guard.isLoopback(host));
    }
}
