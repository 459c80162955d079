package org.vnstream.sink.delivery;

import io.micrometer.core.instrument.MeterRegistry;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.vnstream.sink.history.History;
import org.vnstream.sink.history.HistoryWriter;

/** A sender for each receiver, so that one that is down delays neither the sink nor the others. */
public final class AlertDelivery implements AutoCloseable {
    private static final long LAST_TRY_NANOS = TimeUnit.SECONDS.toNanos(2);

    private final List<Receiver> receivers;
    private final List<AlertSender> senders = new ArrayList<>();
    private final List<Thread> threads = new ArrayList<>();

    /** Starts to deliver what the history holds and the receivers have not had. */
    public AlertDelivery(
            List<URI> alertmanagers,
            List<URI> webhooks,
            History history,
            HistoryWriter writer,
            MeterRegistry registry) {
        receivers = Stream.concat(Receiver.of(alertmanagers, true).stream(), Receiver.of(webhooks, false).stream())
                .toList();
        for (Receiver receiver : receivers) {
            AlertSender sender = new AlertSender(receiver, history, writer, registry);
            Thread thread = new Thread(sender, "vnstream " + receiver);
            thread.setDaemon(true);
            senders.add(sender);
            threads.add(thread);
        }
        threads.forEach(Thread::start);
    }

    /** Says that the history has new alerts. */
    public void wake() {
        senders.forEach(AlertSender::wake);
    }

    /** Says that a person has acted on an alert. */
    public void wakeForAcknowledgements() {
        senders.forEach(AlertSender::wakeForAcknowledgements);
    }

    /** A sentence for each receiver that is not getting its alerts. */
    public List<String> problems() {
        return senders.stream().flatMap(AlertSender::problems).toList();
    }

    public boolean hasReceivers() {
        return !receivers.isEmpty();
    }

    /** Sends a test alert to every receiver, and waits for their answers. */
    public List<TestAlert.Outcome> test(String reason) {
        return TestAlert.sendToAll(receivers, reason);
    }

    /** Gives what is waiting a moment to go out. The rest goes after the next start. */
    @Override
    public void close() {
        senders.forEach(AlertSender::finish);
        long deadline = System.nanoTime() + LAST_TRY_NANOS;
        try {
            for (Thread thread : threads) {
                TimeUnit.NANOSECONDS.timedJoin(thread, deadline - System.nanoTime());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        threads.forEach(Thread::interrupt);
    }
}
