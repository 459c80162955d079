package org.vnstream.analysis.columns;

import java.util.List;
import java.util.Objects;
import org.apache.commons.math3.util.FastMath;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.Event;
import org.vnstream.schemas.FloatColumn;
import org.vnstream.schemas.Limits;
import org.vnstream.schemas.Masses;
import org.vnstream.schemas.VnstreamException;

/** The columns of an event that has been found valid. One that the event lacks is empty. */
public final class Columns {
    private static final float[] ABSENT = {};

    public final float[] phi;
    public final float[] weight;
    public final float[] pt;
    public final float[] eta;
    public final float[] charge;

    /** NaN where the event has none. */
    public final float vertexZ;

    public final float centrality;

    /** The run that it was taken in. */
    public final String run;

    private final List<Integer> pid;
    private float @Nullable [] rapidity;

    /** Throws a {@link VnstreamException} that says what is wrong with an invalid event. */
    public Columns(Event event) {
        if (event.getPhi() == null) {
            throw new VnstreamException("the event has no phi");
        }
        int size = event.getPhi().size();
        if (size > Limits.MAX_PARTICLES) {
            throw new VnstreamException(
                    "the event has " + size + " particles, and the limit is " + Limits.MAX_PARTICLES);
        }
        phi = column("phi", event.getPhi(), size);
        weight = column("weight", event.getWeight(), size);
        pt = column("pt", event.getPt(), size);
        eta = column("eta", event.getEta(), size);
        charge = column("charge", event.getCharge(), size);
        requireFinite("phi", phi, -Float.MAX_VALUE);
        requireFinite("weight", weight, 0);
        requireFinite("pt", pt, 0);
        requireFinite("charge", charge, -Float.MAX_VALUE);
        for (int i = 0; i < eta.length; i++) {
            if (!Float.isFinite(eta[i]) && (pt.length == 0 || pt[i] > 0)) {
                throw invalid("eta", i, eta[i]);
            }
        }
        requireLength("pid", event.getPid(), size);
        requireLength("status", event.getStatus(), size);
        requireFinite("vertex z", event.getVertexZ());
        requireFinite("reaction plane", event.getReactionPlane());
        requireFinite("centrality", event.getCentrality());
        requireFinite("impact parameter", event.getImpactParameter());
        requireFinite("event weight", event.getEventWeight());
        pid = Objects.requireNonNullElse(event.getPid(), List.of());
        run = runOf(event);
        vertexZ = event.getVertexZ() == null ? Float.NaN : event.getVertexZ().floatValue();
        centrality = event.getCentrality() == null
                ? Float.NaN
                : event.getCentrality().floatValue();
    }

    /** The run that an event was taken in. It is empty if the event names none. */
    public static String runOf(Event event) {
        return event.getSourceRun() != null ? event.getSourceRun() : Objects.requireNonNullElse(event.getRun(), "");
    }

    /** Whether the event has a column by whose sign the detector can be divided: η, charge or vertex z. */
    public boolean hasSigns() {
        return eta.length > 0 || charge.length > 0 || !Float.isNaN(vertexZ);
    }

    public int pid(int row) {
        return pid.get(row);
    }

    /** A value for each track, of a quantity that tracks have. */
    public float[] of(Divisions.Quantity quantity) {
        return quantity == Divisions.Quantity.ETA ? eta : quantity == Divisions.Quantity.PT ? pt : rapidity();
    }

    /** A track's value in one of the columns, and NaN if the event lacks that. */
    public static float at(float[] column, int row) {
        return column.length == 0 ? Float.NaN : column[row];
    }

    /** From pt, η and the mass that goes with each PDG code. NaN where that mass is not known. */
    private float[] rapidity() {
        if (rapidity == null) {
            rapidity = new float[phi.length];
            for (int row = 0; row < phi.length; row++) {
                double ratio = pt[row] * Math.sinh(eta[row]) / Math.hypot(pt[row], Masses.of(pid(row)));
                rapidity[row] = (float) FastMath.asinh(ratio);
            }
        }
        return rapidity;
    }

    /** −1, 0 or 1, without a branch. */
    public static int sign(float value) {
        return Integer.signum(Float.floatToRawIntBits(value + 0f));
    }

    private static float[] column(String name, @Nullable List<Float> column, int size) {
        requireLength(name, column, size);
        return column == null ? ABSENT : FloatColumn.values(column);
    }

    private static void requireLength(String name, @Nullable List<?> column, int size) {
        if (column != null && column.size() != size) {
            throw new VnstreamException(
                    "columns of unequal length: " + size + " values of phi but " + column.size() + " of " + name);
        }
    }

    private static void requireFinite(String name, float[] values, float least) {
        for (int i = 0; i < values.length; i++) {
            if (!(values[i] >= least && values[i] <= Float.MAX_VALUE)) {
                throw invalid(name, i, values[i]);
            }
        }
    }

    private static void requireFinite(String name, @Nullable Double value) {
        if (value != null && !Double.isFinite(value)) {
            throw new VnstreamException("the " + name + " is not finite: " + value);
        }
    }

    private static VnstreamException invalid(String name, int particle, float value) {
        return new VnstreamException("the " + name + " of particle " + particle + " is "
                + (Float.isFinite(value) ? "negative: " : "not finite: ") + value);
    }
}
