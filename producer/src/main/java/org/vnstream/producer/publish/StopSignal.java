package org.vnstream.producer.publish;

import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** A request to stop cleanly, from any thread. It stands in for interrupts, which leave Kafka's clients half closed. */
public final class StopSignal {
    private final CountDownLatch stopped = new CountDownLatch(1);

    public void stop() {
        stopped.countDown();
    }

    public boolean isStopped() {
        return stopped.getCount() == 0;
    }

    /** Waits until a stop comes. */
    public void await() {
        await(ChronoUnit.FOREVER.getDuration());
    }

    /** Waits that long, or less if a stop comes. Returns whether one has. */
    public boolean await(Duration time) {
        try {
            return stopped.await(TimeUnit.NANOSECONDS.convert(time), TimeUnit.NANOSECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return true;
        }
    }
}
