package org.vnstream.monitor.checks;

import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.UUID;
import org.vnstream.avro.Alert;
import org.vnstream.avro.AlertKind;
import org.vnstream.avro.AlertState;
import org.vnstream.schemas.Defaults;

/** The two records of an alert's life. */
public final class Alerts {
    private Alerts() {}

    /** A new alert. Its id comes from {@code occasion} and not from chance, so work repeated after a crash gives the same id. */
    public static Alert firing(
            String run, String className, AlertKind kind, String occasion, String reason, Instant now) {
        String identity = String.join("\n", run, className, kind.name(), occasion);
        String id = UUID.nameUUIDFromBytes(identity.getBytes(StandardCharsets.UTF_8))
                .toString();
        return new Alert(id, run, className, kind, AlertState.FIRING, reason, now, null, null, null, null);
    }

    public static Alert resolved(Alert firing, String how, Instant now) {
        Alert resolved = Defaults.copyOf(firing);
        resolved.setState(AlertState.RESOLVED);
        resolved.setReason(firing.getReason() + " " + how);
        resolved.setUntil(now);
        return resolved;
    }
}
