package org.vnstream.app.station;

import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Says that a disk is filling up while there is still room to act, since Kafka's broker does not outlive a full one. */
final class DiskWatch implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(DiskWatch.class);

    /** Eight minutes of 1000-particle events at 1 kHz. A small disk keeps a tenth of itself instead. */
    private static final long USUAL_RESERVE_BYTES = 2_000_000_000;

    private final Set<Path> folders = new CopyOnWriteArraySet<>();
    private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
    private final @Nullable Long reserveBytes;
    private volatile List<String> problems = List.of();
    private volatile double freeBytes = Double.NaN;

    @SuppressWarnings("FutureReturnValueIgnored") // look() does not fail.
    DiskWatch(@Nullable Long reserveBytes) {
        this.reserveBytes = reserveBytes;
        timer.scheduleWithFixedDelay(this::look, 1, 1, TimeUnit.SECONDS);
    }

    /** Watches the disk of a folder from now on, and returns the folder. */
    Path watch(Path folder) {
        folders.add(folder);
        look();
        return folder;
    }

    List<String> problems() {
        return problems;
    }

    /** On the fullest disk. */
    double freeBytes() {
        return freeBytes;
    }

    private synchronized void look() {
        List<String> before = problems;
        freeBytes = folders.stream()
                .mapToDouble(folder -> (double) folder.toFile().getUsableSpace())
                .min()
                .orElse(Double.NaN);
        problems = folders.stream()
                .filter(folder -> folder.toFile().getUsableSpace() < reserveOf(folder))
                .limit(1)
                .map(folder -> "the disk of " + folder + " is nearly full, with "
                        + folder.toFile().getUsableSpace() / 1_000_000
                        + " MB free: make room, or lower --retention or --retention-bytes")
                .toList();
        if (before.isEmpty()) {
            problems.forEach(problem -> LOG.warn("{}", problem));
        }
    }

    private long reserveOf(Path folder) {
        return reserveBytes != null
                ? reserveBytes
                : Math.min(USUAL_RESERVE_BYTES, folder.toFile().getTotalSpace() / 10);
    }

    @Override
    public void close() {
        timer.shutdownNow();
    }
}
