package org.vnstream.producer.files.text;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.Event;
import org.vnstream.schemas.FloatColumn;
import org.vnstream.schemas.Limits;

/** Collects the particles of one event after another. */
public final class Particles {
    /** Which columns a file gives besides the azimuth. */
    public record Columns(boolean weight, boolean pt, boolean eta, boolean charge, boolean pid, boolean status) {
        /** What a momentum and a PDG code give. */
        public static final Columns GENERATOR = new Columns(false, true, true, true, true, false);
    }

    private static final int PHI = 0;
    private static final int WEIGHT = 1;
    private static final int PT = 2;
    private static final int ETA = 3;
    private static final int CHARGE = 4;
    private static final int WIDTH = 5;

    private final Lines lines;
    private final Columns columns;
    private float[] rows = new float[16 * WIDTH];
    private int size;
    private final List<Integer> pids = new ArrayList<>();
    private final List<Integer> statuses = new ArrayList<>();

    /** The lines are those that an error will name. */
    public Particles(Lines lines, Columns columns) {
        this.lines = lines;
        this.columns = columns;
    }

    /** Adds a particle by its momentum in GeV. */
    public void addMomentum(double px, double py, double pz, double charge) {
        double pt = Math.sqrt(px * px + py * py);
        add(Kinematics.azimuth(px, py), 1, pt, Kinematics.pseudorapidity(pt, pz), charge);
    }

    /** Adds a particle. Values of columns that the file lacks are ignored. */
    public void add(double phi, double weight, double pt, double eta, double charge) {
        int at = size * WIDTH;
        if (at == rows.length) {
            requireRoom(lines, size + 1L);
            rows = Arrays.copyOf(rows, Math.min(2 * size, Limits.MAX_PARTICLES) * WIDTH);
        }
        boolean alongBeam = columns.pt && (float) pt == 0;
        rows[at + PHI] = alongBeam ? 0 : (float) phi;
        rows[at + WEIGHT] = (float) weight;
        rows[at + PT] = (float) pt;
        rows[at + ETA] = alongBeam ? 0 : (float) eta;
        rows[at + CHARGE] = (float) charge;
        size++;
    }

    /** Gives the particle last added its PDG code and status. One that is no whole number of 32 bits is 0, for unknown. */
    public void identify(double pid, double status) {
        if (columns.pid) {
            pids.add(pid == (int) pid ? (int) pid : 0);
        }
        if (columns.status) {
            statuses.add(status == (int) status ? (int) status : 0);
        }
    }

    /** Refuses an event of this many particles if it is over the limit. */
    public static void requireRoom(Lines lines, long count) {
        if (count > Limits.MAX_PARTICLES) {
            throw lines.fault("the event has more than the limit of " + Limits.MAX_PARTICLES + " particles");
        }
    }

    public int size() {
        return size;
    }

    public void clear() {
        size = 0;
        pids.clear();
        statuses.clear();
    }

    /** Makes an event of the particles, without run or time, and starts afresh. */
    public Event take(long number) {
        Event event = new Event();
        event.setRun("");
        event.setNumber(number);
        event.setPhi(column(PHI, true));
        event.setWeight(column(WEIGHT, columns.weight));
        event.setPt(column(PT, columns.pt));
        event.setEta(column(ETA, columns.eta));
        event.setCharge(column(CHARGE, columns.charge));
        event.setPid(columns.pid ? List.copyOf(pids) : null);
        event.setStatus(columns.status ? List.copyOf(statuses) : null);
        clear();
        return event;
    }

    private @Nullable List<Float> column(int index, boolean present) {
        if (!present) {
            return null;
        }
        float[] values = new float[size];
        for (int i = 0; i < size; i++) {
            values[i] = rows[i * WIDTH + index];
        }
        return FloatColumn.of(values);
    }
}
