package org.vnstream.app.rig;

import java.util.List;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.config.ConfigResource;
import org.vnstream.schemas.Cluster;

/** What a cluster says of a topic's settings. */
public final class Settings {
    private Settings() {}

    public static String of(Cluster cluster, String topic, String name) {
        ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
        try (Admin admin = cluster.admin()) {
            return cluster.await(admin.describeConfigs(List.of(resource)).all(), "read settings")
                    .get(resource)
                    .get(name)
                    .value();
        }
    }
}
