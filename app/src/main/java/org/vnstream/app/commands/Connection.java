package org.vnstream.app.commands;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.vnstream.app.options.BrokerOptions;
import org.vnstream.app.options.ClusterOptions;
import org.vnstream.app.options.TopicOptions;
import org.vnstream.app.output.Console;
import org.vnstream.app.station.Station;
import org.vnstream.schemas.Cluster;
import org.vnstream.schemas.TopicLayout;
import picocli.CommandLine.Mixin;

/** The options of a command that uses the cluster it is given, or else starts a broker of its own. */
final class Connection {
    @Mixin
    private ClusterOptions cluster;

    @Mixin
    private BrokerOptions broker;

    @Mixin
    private TopicOptions topics;

    boolean namesCluster() {
        return cluster.named().isPresent();
    }

    /**
     * Connects the station.
     *
     * @param usualPort for its own broker, unless an option says otherwise
     * @param usualRetentionBytes likewise, for that broker's topics
     */
    void connect(Station station, int usualPort, @Nullable Long usualRetentionBytes, Console console) {
        Optional<Cluster> named = cluster.named();
        TopicLayout layout = topics.layout(named.isPresent() ? null : usualRetentionBytes);
        Cluster target = named.orElseGet(() -> cluster.at(broker.start(station, usualPort)));
        station.connect(target, layout).warnings().forEach(console::warn);
    }
}
