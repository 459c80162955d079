package org.vnstream.sink.http;

import io.javalin.http.Context;
import io.javalin.http.ServiceUnavailableResponse;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/**
 * The long answers that are under way. They share a few threads of their own, so no number of them delays {@code
 * /health}. When they are too many or hold too much, the client that has kept its answer waiting longest is dropped.
 */
final class Feeds implements AutoCloseable {
    private static final int THREADS = 3;
    private static final long MOST_WAITING_BYTES = 48L * 1024 * 1024;

    private final Set<Feed> open = ConcurrentHashMap.newKeySet();
    private final int most;
    private final Counter dropped;

    /** After closing it discards what Jetty's last callbacks ask for. */
    private final ExecutorService workers = new ThreadPoolExecutor(
            THREADS,
            THREADS,
            0,
            TimeUnit.SECONDS,
            new LinkedBlockingQueue<>(),
            work -> new Thread(work, "vnstream-feed"),
            new ThreadPoolExecutor.DiscardPolicy());

    Feeds(int most, MeterRegistry registry) {
        this.most = most;
        dropped = Counter.builder("vnstream.sink.dropped.clients")
                .description("HTTP clients that were dropped for reading too slowly")
                .register(registry);
    }

    /** Answers the request from the source, once its handler has returned. */
    synchronized Feed start(Context context, Feed.Source source) {
        if (open.size() >= most && !dropSlowest()) {
            context.header("Retry-After", "5");
            throw new ServiceUnavailableResponse("this route has its limit of " + most + " clients");
        }
        Feed feed = new Feed(context, source, workers, this::limitMemory, this::ended);
        open.add(feed);
        context.future(feed::begin);
        return feed;
    }

    /** The same for an answer that is made in one piece. */
    void startWhole(Context context, Supplier<byte[]> answer) {
        Iterator<Supplier<byte[]>> once = List.of(answer).iterator();
        start(context, () -> once.hasNext() ? once.next().get() : null);
    }

    private void ended(Feed feed) {
        if (open.remove(feed) && feed.wasTooSlow()) {
            dropped.increment();
        }
    }

    private synchronized void limitMemory() {
        boolean more = true;
        while (more && open.stream().mapToLong(Feed::waitingBytes).sum() > MOST_WAITING_BYTES) {
            more = dropSlowest();
        }
    }

    private boolean dropSlowest() {
        Optional<Feed> slowest =
                open.stream().filter(feed -> feed.waitingBytes() > 0).min(Comparator.comparingLong(Feed::waitingSince));
        slowest.ifPresent(Feed::drop);
        return slowest.isPresent();
    }

    @Override
    public void close() {
        open.forEach(Feed::hangUp);
        workers.shutdown();
    }
}
