package org.vnstream.producer.files;

import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The columns that tables can have, and the other names that they go by. */
enum Column {
    EVENT("eventid", "eventnumber", "eventno", "eventnr", "evt"),
    PHI("φ", "ϕ", "azimuth"),
    PX,
    PY,
    PZ,
    PT,
    ETA("η"),
    WEIGHT("weights"),
    CHARGE,
    PID,
    STATUS,
    TIME("timestamp"),
    CENTRALITY,
    IMPACT_PARAMETER("impact"),
    EVENT_WEIGHT,
    VERTEX_Z,
    TRIGGER,
    REACTION_PLANE,
    PHI_LOW("phimin", "philo"),
    PHI_HIGH("phimax", "phihi"),
    ETA_LOW("etamin", "etalo"),
    ETA_HIGH("etamax", "etahi"),
    PT_LOW("ptmin", "ptlo"),
    PT_HIGH("ptmax", "pthi"),
    VERTEX_Z_LOW("vertexzmin", "vertexzlo"),
    VERTEX_Z_HIGH("vertexzmax", "vertexzhi"),
    CENTRALITY_LOW("centralitymin", "centralitylo"),
    CENTRALITY_HIGH("centralitymax", "centralityhi"),
    EFFICIENCY("eff");

    @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable
    private final List<String> aliases;

    Column(String... aliases) {
        this.aliases = List.of(aliases);
    }

    /** The name that the documentation uses. */
    String title() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** The column with this name, given in lower case and with letters and digits only. */
    static @Nullable Column named(String name) {
        for (Column column : values()) {
            if (column.title().replace("_", "").equals(name) || column.aliases.contains(name)) {
                return column;
            }
        }
        return null;
    }
}
