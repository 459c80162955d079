package org.vnstream.app.faults;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;
import org.vnstream.app.rig.Child;
import org.vnstream.app.rig.Pipeline;
import org.vnstream.app.rig.Published;
import org.vnstream.app.rig.Runs;
import org.vnstream.avro.Event;
import org.vnstream.avro.Fit;
import org.vnstream.avro.RunState;
import org.vnstream.avro.Summary;
import org.vnstream.producer.publish.Pace;
import org.vnstream.producer.publish.RunSender;
import org.vnstream.producer.publish.StopSignal;
import org.vnstream.schemas.Cluster;
import org.vnstream.schemas.TopicLayout;
import org.vnstream.schemas.TopicSetup;
import org.vnstream.schemas.Topics;

/** A run that a fault strikes in mid-run, and the results that it must still give. */
abstract class FaultTestBase {
    static final String RUN = "r";
    static final List<Event> EVENTS = Runs.events(RUN, 3000, Instant.EPOCH);

    private static List<Summary> calm;

    @TempDir
    Path folder;

    private final List<Child> children = new ArrayList<>();

    @AfterEach
    void killChildren() {
        children.forEach(Child::close);
    }

    /** The results of those events, when nothing goes wrong. */
    List<Summary> calmResults(List<Event> events) {
        try (Pipeline pipeline = new Pipeline(folder.resolve("calm"), 1).withProcessor()) {
            pipeline.sendRun(RUN, Runs.everything(), events);
            pipeline.published().awaitState(RUN, RunState.COMPLETE);
            return pipeline.published().latest(RUN);
        }
    }

    List<Summary> calmResults() {
        if (calm == null) {
            calm = calmResults(EVENTS);
        }
        return calm;
    }

    Child start(Object... args) {
        Child child = Child.vnstream(folder, args);
        children.add(child);
        return child;
    }

    Child startProcessor(Cluster cluster, String dataDir) {
        return start("processor", "--http-port 0 --data-dir", dataDir, "--bootstrap-server", cluster);
    }

    /** Sends a signal such as "STOP" to a process that this test has started. */
    static void signal(Child child, String name) {
        try {
            Process kill = new ProcessBuilder("sh", "-c", "kill -" + name + " " + child.pid()).start();
            assertThat(kill.onExit().join().exitValue()).as(child::output).isZero();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /**
     * Sends the run at an even pace. Each fault strikes in its turn, once results are flowing and while events keep
     * coming, so that it meets open transactions and half-filled windows.
     */
    void sendThrough(Cluster cluster, Published published, Runnable... faults) {
        int partitions = TopicSetup.ensure(cluster, TopicLayout.DEFAULT).partitions();
        int share = EVENTS.size() / (faults.length + 1);
        try (RunSender sender = RunSender.open(cluster, partitions, RUN, Runs.everything())) {
            for (int i = 0; i < faults.length; i++) {
                int reached = i * share + share / 4;
                EVENTS.subList(i * share, reached).forEach(sender::send);
                published.awaitRun(
                        RUN,
                        run -> run.getEvents().getFitted() + run.getEvents().getRejected() == reached);
                List<Event> during = EVENTS.subList(reached, (i + 1) * share);
                CompletableFuture<Void> sending =
                        CompletableFuture.runAsync(() -> trickle(during, sender), task -> new Thread(task).start());
                published.awaitRun(
                        RUN,
                        run -> run.getEvents().getFitted() + run.getEvents().getRejected() > reached);
                faults[i].run();
                sending.join();
            }
            EVENTS.subList(faults.length * share, EVENTS.size()).forEach(sender::send);
            sender.end(null);
        }
    }

    void assertNothingLostOrDoubled(Published published) {
        published.awaitState(RUN, RunState.COMPLETE);
        Runs.assertSameResults(published.latest(RUN), calmResults());
        assertThat(published.all(Topics.FITS, Fit.class))
                .extracting(Fit::getEvent)
                .hasSameSizeAs(EVENTS)
                .doesNotHaveDuplicates();
    }

    static void trickle(List<Event> events, RunSender sender) {
        Pace pace = new Pace(1.5);
        for (Event event : events) {
            pace.awaitTurn(event.getTime(), new StopSignal());
            sender.send(event);
        }
    }
}
