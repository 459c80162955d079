package org.vnstream.sink.http;

import io.javalin.config.RoutesConfig;
import io.javalin.http.BadRequestResponse;
import io.javalin.http.Context;
import io.micrometer.core.instrument.MeterRegistry;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.Alert;
import org.vnstream.avro.Summary;
import org.vnstream.avro.SummaryKind;
import org.vnstream.schemas.RecordJson;
import org.vnstream.sink.history.NewRecords;
import org.vnstream.sink.report.SummaryJson;

/** Server-sent events. Each client has a bounded queue, and is dropped when that is full. */
public final class EventStream implements AutoCloseable {
    private static final int MAX_CLIENTS = 1000;

    /** Two of the largest batches that Kafka hands over. Clients share the messages, so this bounds them all. */
    private static final int MAX_WAITING = 1000;

    private static final List<String> KINDS = List.of("run", "window", "alert");
    private static final byte[] NOTHING = {};

    private record Client(@Nullable String run, String className, List<String> kinds, Queue<byte[]> queue, Feed feed) {
        boolean wants(String kind, String ofRun) {
            return kinds.contains(kind) && (run == null || run.equals(ofRun));
        }
    }

    private final Set<Client> clients = ConcurrentHashMap.newKeySet();
    private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
    private final Supplier<List<String>> problems;
    private final Feeds feeds;

    @SuppressWarnings("FutureReturnValueIgnored") // It runs until the timer is shut down.
    public EventStream(Supplier<List<String>> problems, MeterRegistry registry) {
        this.problems = problems;
        feeds = new Feeds(MAX_CLIENTS, registry);
        // The status event shows that the connection is alive, and gives clients the sink's time to measure ages by.
        timer.scheduleWithFixedDelay(() -> send("status", client -> true, this::status), 1, 1, TimeUnit.SECONDS);
    }

    public void addTo(RoutesConfig routes) {
        routes.get("/api/stream", this::serve);
    }

    /** Queues the new records for the clients that want them, and never waits. */
    public void publish(NewRecords added) {
        for (Summary summary : added.summaries()) {
            String kind = summary.getKind() == SummaryKind.RUN ? "run" : "window";
            send(
                    kind,
                    client -> client.wants(kind, summary.getRun()) && client.className.equals(summary.getClass$()),
                    () -> SummaryJson.of(summary));
        }
        for (Alert alert : added.alerts()) {
            send("alert", client -> client.wants("alert", alert.getRun()), () -> RecordJson.toJson(alert));
        }
    }

    private void send(String kind, Predicate<Client> wanted, Supplier<Object> json) {
        clients.removeIf(client -> client.feed.isOver());
        List<Client> listeners = clients.stream().filter(wanted).toList();
        byte[] message = listeners.isEmpty() ? NOTHING : message(kind, json.get());
        for (Client client : listeners) {
            if (client.queue.offer(message)) {
                client.feed.wake();
            } else {
                client.feed.drop();
            }
        }
    }

    private void serve(Context context) {
        Parameters query = new Parameters(context, "run", "class", "events");
        String events = query.text("events");
        List<String> kinds = events == null ? KINDS : List.of(events.split(",", -1));
        if (!KINDS.containsAll(kinds)) {
            throw new BadRequestResponse("events must be some of " + String.join(",", KINDS));
        }
        Queue<byte[]> queue = new LinkedBlockingQueue<>(MAX_WAITING);
        queue.add("retry: 1000\n\n".getBytes(StandardCharsets.UTF_8));
        queue.add(message("status", status()));
        context.contentType("text/event-stream; charset=utf-8").header("X-Accel-Buffering", "no");
        Feed feed = feeds.start(context, () -> Objects.requireNonNullElse(queue.poll(), NOTHING));
        clients.add(new Client(query.text("run"), query.className(), kinds, queue, feed));
    }

    private Object status() {
        return StatusRoutes.healthAndTime(problems.get());
    }

    private static byte[] message(String kind, Object json) {
        return ("event: " + kind + "\ndata: " + json + "\n\n").getBytes(StandardCharsets.UTF_8);
    }

    @Override
    public void close() {
        timer.shutdownNow();
        feeds.close();
    }
}
