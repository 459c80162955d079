package org.vnstream.app.options;

import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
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
        connect(station, ClusterOptions.USUAL_PORT, null, warnings);
    }

    /** The same, but that its own broker takes any port and keeps little. */
    public void connectBriefly(Station station, Consumer<String> warnings) {
        connect(station, 0, RunDelivery.TEMPORARY_RETENTION_BYTES, warnings);
    }

    private void connect(
            Station station, int usualPort, @Nullable Long usualRetentionBytes, Consumer<String> warnings) {
        Optional<Cluster> named = cluster.named();
        TopicLayout layout = topics.layout(named.isPresent() ? null : usualRetentionBytes);
        station.connect(named.orElseGet(() -> cluster.at(broker.start(station, usualPort))), layout)
                .warnings()
                .forEach(warnings);
    }
}
