package org.vnstream.formats.columns;

import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The columns that vnstream knows, and the other names that they go by. */
public enum Column {
    EVENT(
            "eventid eventnumber eventno eventnr evt",
            "evtid evtno evtnr evtnum evtnumber eventnum eventidx eventindex evid ev iev ievt ievent nev nevt nevent "
                    + "collisionid"),
    RUN("", "runid runno runnr runnum runnumber nrun irun"),
    PHI("φ ϕ azimuth", "azimuthalangle"),
    PX("", "momx momentumx"),
    PY("", "momy momentumy"),
    PZ("", "momz momentumz"),
    PT("", "transversemomentum"),
    ETA("η", "pseudorapidity"),
    RAPIDITY("", "rap"),
    MASS("", "m"),
    ENERGY("", "e p0"),
    WEIGHT("weights", ""),
    CHARGE("", "q chg sign"),
    PID("", "pdg pdgid pdgcode pdgpid"),
    STATUS("", "statuscode"),
    TIME("timestamp", "unixtime"),
    CENTRALITY("", "cent"),
    IMPACT_PARAMETER("impact", "impactb bimp"),
    EVENT_WEIGHT("", "evtweight"),
    VERTEX_Z("", "vz zvtx vtxz zvertex posz"),
    TRIGGER("", ""),
    REACTION_PLANE("", "psirp phirp"),
    PHI_LOW("phimin philo", ""),
    PHI_HIGH("phimax phihi", ""),
    ETA_LOW("etamin etalo", ""),
    ETA_HIGH("etamax etahi", ""),
    PT_LOW("ptmin ptlo", ""),
    PT_HIGH("ptmax pthi", ""),
    VERTEX_Z_LOW("vertexzmin vertexzlo", ""),
    VERTEX_Z_HIGH("vertexzmax vertexzhi", ""),
    CENTRALITY_LOW("centralitymin centralitylo", ""),
    CENTRALITY_HIGH("centralitymax centralityhi", ""),
    EFFICIENCY("eff", "");

    /** The columns of event files. The others are those of a detector's tables. */
    static final Set<Column> OF_EVENT_FILES = Collections.unmodifiableSet(EnumSet.range(EVENT, REACTION_PLANE));

    /**
     * Columns that only expressions use, and that events do not keep. They are looked for only if an expression names
     * one.
     */
    public static final Set<Column> OF_EXPRESSIONS = Collections.unmodifiableSet(EnumSet.range(RAPIDITY, ENERGY));

    private final String sure;
    private final String common;

    Column(String sure, String common) {
        this.sure = sure;
        this.common = common;
    }

    /** The name that the documentation uses. */
    public String title() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** Its own names, in lower case and with letters and digits only. */
    List<String> sureNames() {
        return List.of((title().replace("_", "") + " " + sure).strip().split(" ", -1));
    }

    /** Names that it often has, which yield to its own. */
    List<String> commonNames() {
        return common.isEmpty() ? List.of() : List.of(common.split(" ", -1));
    }

    /** Whether it has a value for each particle. */
    public boolean isOfParticle() {
        return compareTo(PHI) >= 0 && compareTo(STATUS) <= 0;
    }

    boolean isAzimuthal() {
        return this == PHI || this == PX || this == PY;
    }

    /** The column of an event file that has this title, or null. */
    public static @Nullable Column titled(String name) {
        return OF_EVENT_FILES.stream()
                .filter(column -> column.title().equalsIgnoreCase(name))
                .findFirst()
                .orElse(null);
    }
}
