package org.vnstream.app.faults;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.vnstream.app.broker.Ports;
import org.vnstream.app.rig.Child;
import org.vnstream.app.rig.Http;
import org.vnstream.app.rig.Pipeline;
import org.vnstream.app.rig.Published;
import org.vnstream.app.rig.Runs;
import org.vnstream.avro.Alert;
import org.vnstream.avro.AlertKind;
import org.vnstream.avro.AlertState;
import org.vnstream.avro.Event;
import org.vnstream.avro.Fit;
import org.vnstream.avro.RunSettings;
import org.vnstream.avro.RunState;
import org.vnstream.avro.Summary;
import org.vnstream.producer.publish.RunSender;
import org.vnstream.producer.simulation.Fault;
import org.vnstream.producer.simulation.SimulationSettings;
import org.vnstream.schemas.Cluster;
import org.vnstream.schemas.TopicLayout;
import org.vnstream.schemas.TopicSetup;
import org.vnstream.schemas.Topics;

/** Broker, processors and sink are killed and frozen at random. {@code -Dvnstream.seed} picks other strikes. */
@Tag("long")
class ChaosTest extends FaultTestBase {
    private static final int STRIKES = 30;
    private static final int EVENTS_IN_A_STRIKE = 200;
    private static final int PARTITIONS = 4;

    /** Longer than a processor's session, so that some wake up to find their work given away. */
    private static final int LONGEST_FREEZE_MS = 14_000;

    private final Random random = new Random(Long.getLong("vnstream.seed", 1));
    private final RunSettings settings = Runs.everything();
    private final List<Event> events = Runs.events(
            RUN,
            SimulationSettings.lhcPbPb()
                    .multiplicity(100, 400)
                    .events((STRIKES + 1) * EVENTS_IN_A_STRIKE)
                    .fault(new Fault.WeakSector(1500, 2500, 1.0, 1.7, 0.3))
                    .fault(new Fault.FlowShift(4000, 5000, 2, 2.0)),
            Instant.EPOCH);

    /** A process, and how to start it again. */
    private static final class Role {
        final String name;
        final Supplier<Child> starter;
        Child child;

        Role(String name, Supplier<Child> starter) {
            this.name = name;
            this.starter = starter;
            this.child = starter.get();
        }
    }

    @Test
    void thirtyStrikesInOneRunChangeNoCountWindowOrPhysicsAlert() throws InterruptedException {
        List<Summary> calm;
        List<Alert> calmAlerts;
        try (Pipeline pipeline = new Pipeline(folder.resolve("calm"), 1).withProcessor()) {
            pipeline.sendRun(RUN, settings, events);
            pipeline.published().awaitState(RUN, RunState.COMPLETE);
            calm = pipeline.published().latest(RUN);
            calmAlerts = pipeline.published().alerts(RUN);
        }
        assertThat(calmAlerts).extracting(Alert::getKind).contains(AlertKind.ACCEPTANCE);

        int port = Ports.free();
        // The producer must outlast any outage.
        Cluster cluster = new Cluster(
                Ports.LOOPBACK + ":" + port, Map.of("delivery.timeout.ms", "900000", "max.block.ms", "900000"));
        Role broker = new Role("broker", () -> started("Kafka: ", "broker", "--data-dir kafka --kafka-port", port));
        TopicSetup.ensure(cluster, TopicLayout.DEFAULT.withPartitions(PARTITIONS));
        Role sink = new Role(
                "sink",
                () -> started("Dashboard: ", "sink", "--http-port 0 --data-dir sink --bootstrap-server", cluster));
        List<Role> roles = new ArrayList<>(List.of(broker, sink));
        for (String name : List.of("first", "second")) {
            roles.add(new Role(
                    name + " processor",
                    () -> started(
                            "Processor: ",
                            "processor",
                            "--http-port 0 --data-dir",
                            name,
                            "--bootstrap-server",
                            cluster)));
        }

        try (Published published = new Published(cluster)) {
            sendUnderStrikes(cluster, published, roles);
            published.awaitState(RUN, RunState.COMPLETE);
            Runs.assertSameResults(published.latest(RUN), calm);
            assertThat(published.all(Topics.FITS, Fit.class))
                    .extracting(Fit::getEvent)
                    .hasSameSizeAs(events)
                    .doesNotHaveDuplicates();
            assertThat(physics(published.alerts(RUN))).containsExactlyInAnyOrderElementsOf(physics(calmAlerts));

            Http history = new Http(sink.child.awaitLine("Dashboard: "));
            Runs.assertSameResults(history.awaitResults(RUN), calm);
            Published.eventually(() -> {
                var stored = history.json("/api/alerts");
                assertThat(stored.findValuesAsText("id"))
                        .containsAll(calmAlerts.stream().map(Alert::getId).toList());
                assertThat(stored.findValuesAsText("state")).containsOnly(AlertState.RESOLVED.name());
            });
        }
    }

    /** Each strike comes while events are being sent, and once results have moved since the last. */
    private void sendUnderStrikes(Cluster cluster, Published published, List<Role> roles) throws InterruptedException {
        try (RunSender sender = RunSender.open(cluster, PARTITIONS, RUN, settings)) {
            for (int strike = 0; strike < STRIKES; strike++) {
                int sent = strike * EVENTS_IN_A_STRIKE;
                int first = sent + EVENTS_IN_A_STRIKE / 10;
                events.subList(sent, first).forEach(sender::send);
                published.awaitRun(
                        RUN,
                        run -> run.getEvents().getFitted() + run.getEvents().getRejected() > sent);
                List<Event> during = events.subList(first, sent + EVENTS_IN_A_STRIKE);
                CompletableFuture<Void> sending =
                        CompletableFuture.runAsync(() -> trickle(during, sender), task -> new Thread(task).start());
                Thread.sleep(random.nextInt(1000));
                strike(roles.get(random.nextInt(roles.size())));
                sending.join();
            }
            events.subList(STRIKES * EVENTS_IN_A_STRIKE, events.size()).forEach(sender::send);
            sender.end(null);
        }
    }

    private void strike(Role role) throws InterruptedException {
        if (random.nextBoolean()) {
            System.out.println("SIGKILL to the " + role.name);
            role.child.kill();
            role.child = role.starter.get();
        } else {
            Duration freeze = Duration.ofMillis(random.nextInt(LONGEST_FREEZE_MS));
            System.out.println("SIGSTOP to the " + role.name + " for " + freeze);
            signal(role.child, "STOP");
            Thread.sleep(freeze.toMillis());
            signal(role.child, "CONT");
        }
    }

    private Child started(String line, Object... args) {
        Child child = start(args);
        child.awaitLine(line);
        return child;
    }

    /** An outage may rightly raise NO_DATA. The other alerts must not differ but in the time of day. */
    private static List<String> physics(List<Alert> alerts) {
        return alerts.stream()
                .filter(alert -> alert.getKind() != AlertKind.NO_DATA)
                .map(alert -> String.join(" ", alert.getId(), alert.getState().name(), alert.getReason()))
                .toList();
    }
}
