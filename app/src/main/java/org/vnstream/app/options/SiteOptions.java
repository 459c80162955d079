package org.vnstream.app.options;

import java.util.Optional;
import java.util.function.Consumer;
import org.vnstream.app.station.RunDelivery;
import org.vnstream.app.station.Station;
import org.vnstream.schemas.Cluster;
import org.vnstream.schemas.TopicLayout;
import picocli.CommandLine.Mixin;

/** The options of a command that can play every role: it uses the cluster it is given, or else starts a broker. */
public final class SiteOptions {
    @Mixin
    private ClusterOptions cluster;

    @Mixin
    private BrokerOptions broker;

    @Mixin
    private TopicOptions topics;

    @Mixin
    private ThreadOptions threads;

    @Mixin
    private OutletOptions sink;

    public boolean namesCluster() {
        return cluster.named().isPresent();
    }

    public ThreadOptions threads() {
        return threads;
    }

    public OutletOptions sink() {
        return sink;
    }

    /** Connects the station, to a broker of its own on the usual port unless a cluster is named. */
    public void connect(Station station, Consumer<String> warnings) {
        connect(station, ClusterOptions.USUAL_PORT, TopicLayout.DEFAULT, warnings);
    }

    /**
     * Connects for one run. A broker of its own takes any port and keeps little data. No other processor will join, so there
     * is one partition for each thread: each further partition would only add a set of sums to merge for each window.
     */
    public void connectBriefly(Station station, Consumer<String> warnings) {
        int partitions = threads.count(TopicLayout.DEFAULT.partitions());
        connect(station, 0, new TopicLayout(partitions, null, null, RunDelivery.TEMPORARY_RETENTION_BYTES), warnings);
    }

    /** Connects the station, and never starts a broker. */
    public void connectToRunning(Station station, Consumer<String> warnings) {
        cluster.connectToRunning(station, topics, warnings);
    }

    private void connect(Station station, int usualPort, TopicLayout ofOwnBroker, Consumer<String> warnings) {
        Optional<Cluster> named = cluster.named();
        TopicLayout layout = topics.layout(named.isPresent() ? TopicLayout.DEFAULT : ofOwnBroker);
        station.connect(named.orElseGet(() -> cluster.at(broker.start(station, usualPort))), layout)
                .warnings()
                .forEach(warnings);
    }
}
