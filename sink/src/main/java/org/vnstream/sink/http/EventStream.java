package org.vnstream.sink.http;

import io.javalin.config.RoutesConfig;
import io.javalin.http.BadRequestResponse;
import io.javalin.http.Context;
import io.javalin.http.ServiceUnavailableResponse;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.apache.avro.specific.SpecificRecord;
import org.eclipse.jetty.ee10.servlet.ServletContextRequest;
import org.eclipse.jetty.io.EndPoint;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.Alert;
import org.vnstream.avro.Summary;
import org.vnstream.avro.SummaryKind;
import org.vnstream.schemas.RecordJson;
import org.vnstream.sink.history.News;

/** Server-sent events. Each client has a bounded queue and its own thread, and is dropped when the queue is full. */
public final class EventStream implements AutoCloseable {
    static final int MAX_CLIENTS = 64;

    /** Two of the largest batches that Kafka hands over. Clients share the records, so this bounds them all. */
    private static final int MAX_WAITING = 1000;

    private static final long STATUS_EVERY_NANOS = TimeUnit.SECONDS.toNanos(1);
    private static final List<String> KINDS = List.of("run", "window", "alert");

    private record Message(String kind, SpecificRecord record) {}

    private record Client(
            @Nullable String run,
            String className,
            List<String> kinds,
            BlockingQueue<Message> queue,
            EndPoint socket) {}

    private final Set<Client> clients = new CopyOnWriteArraySet<>();
    private final Semaphore places = new Semaphore(MAX_CLIENTS);
    private final Supplier<List<String>> problems;
    private final Counter dropped;

    public EventStream(Supplier<List<String>> problems, MeterRegistry registry) {
        this.problems = problems;
        dropped = Counter.builder("vnstream.sink.dropped.clients")
                .description("Clients of the event stream that were dropped for reading too slowly")
                .register(registry);
    }

    public void addTo(RoutesConfig routes) {
        routes.get("/api/stream", this::serve);
    }

    /** Queues the news for those who want it, and never waits. */
    public void publish(News news) {
        for (Client client : clients) {
            for (Summary summary : news.summaries()) {
                if (summary.getClass$().equals(client.className)) {
                    offer(
                            client,
                            summary.getRun(),
                            new Message(summary.getKind() == SummaryKind.RUN ? "run" : "window", summary));
                }
            }
            for (Alert alert : news.alerts()) {
                offer(client, alert.getRun(), new Message("alert", alert));
            }
        }
    }

    private void offer(Client client, String run, Message message) {
        boolean wanted = client.kinds.contains(message.kind) && (client.run == null || client.run.equals(run));
        if (wanted && !client.queue.offer(message) && clients.remove(client)) {
            dropped.increment();
            client.socket.close();
        }
    }

    private void serve(Context context) {
        Parameters query = new Parameters(context, "run", "class", "events");
        String events = query.text("events");
        List<String> kinds = events == null ? KINDS : List.of(events.split(",", -1));
        if (!KINDS.containsAll(kinds)) {
            throw new BadRequestResponse("events must be some of " + String.join(",", KINDS));
        }
        EndPoint socket = Objects.requireNonNull(ServletContextRequest.getServletContextRequest(context.req()))
                .getConnectionMetaData()
                .getConnection()
                .getEndPoint();
        if (!places.tryAcquire()) {
            throw new ServiceUnavailableResponse("the event stream has its limit of " + MAX_CLIENTS + " clients");
        }
        Client client =
                new Client(query.text("run"), query.className(), kinds, new LinkedBlockingQueue<>(MAX_WAITING), socket);
        clients.add(client);
        try {
            context.contentType("text/event-stream; charset=utf-8").header("X-Accel-Buffering", "no");
            send(client, context.res().getOutputStream());
        } catch (IOException left) {
            socket.close();
        } catch (InterruptedException stopping) {
            Thread.currentThread().interrupt();
        } finally {
            clients.remove(client);
            places.release();
        }
    }

    private void send(Client client, OutputStream out) throws IOException, InterruptedException {
        out.write("retry: 1000\n\n".getBytes(StandardCharsets.UTF_8));
        long statusDue = System.nanoTime();
        while (clients.contains(client)) {
            long wait = statusDue - System.nanoTime();
            if (wait <= 0) {
                // It shows that the line is alive, and gives the clock against which ages are to be taken.
                write(
                        out,
                        "status",
                        StatusRoutes.health(problems.get())
                                .put("time", Instant.now().toString()));
                statusDue = System.nanoTime() + STATUS_EVERY_NANOS;
            } else {
                Message message = client.queue.poll(wait, TimeUnit.NANOSECONDS);
                if (message != null) {
                    write(out, message.kind, RecordJson.toJson(message.record));
                }
            }
            if (client.queue.isEmpty()) {
                out.flush();
            }
        }
    }

    private static void write(OutputStream out, String kind, Object json) throws IOException {
        out.write(("event: " + kind + "\ndata: " + json + "\n\n").getBytes(StandardCharsets.UTF_8));
    }

    @Override
    public void close() {
        places.drainPermits();
        clients.forEach(client -> client.socket.close());
        clients.clear();
    }
}
