package org.vnstream.producer.simulation;

import java.util.Locale;
import org.vnstream.estimator.Azimuth;
import org.vnstream.schemas.VnstreamException;

/** Something that goes wrong for the events numbered from {@code from}, included, to {@code until}, excluded. */
public sealed interface Fault {
    long from();

    long until();

    default boolean affects(long event) {
        return event >= from() && event < until();
    }

    /**
     * A sector that loses particles.
     *
     * @param from the first event
     * @param until the first event after it
     * @param low where the sector starts, in radians
     * @param high where it ends, up to one turn further
     * @param efficiency the share of its particles that it still sees
     */
    record WeakSector(long from, long until, double low, double high, double efficiency) implements Fault {
        public WeakSector {
            requireRange(from, until);
            if (!(high > low && high - low <= Azimuth.TURN)) {
                throw new VnstreamException("a weak sector must end after it starts, and within one turn");
            }
            if (!(efficiency >= 0 && efficiency <= 1)) {
                throw new VnstreamException("a weak sector's efficiency must be from 0 to 1, not " + efficiency);
            }
        }

        public double efficiencyAt(double phi) {
            return Azimuth.wrap(phi - low) < high - low ? efficiency : 1;
        }
    }

    /**
     * A harmonic that changes.
     *
     * @param from the first event
     * @param until the first event after it
     * @param n its order
     * @param factor what v_n is multiplied by
     */
    record FlowShift(long from, long until, int n, double factor) implements Fault {
        public FlowShift {
            requireRange(from, until);
            if (!(factor >= 0 && factor <= 100)) {
                throw new VnstreamException("a flow shift's factor must be from 0 to 100, not " + factor);
            }
        }
    }

    /** Losses for a while, such as a dead patch or a sign of charge. They need kinematics. */
    record Loss(long from, long until, Losses losses) implements Fault {
        public Loss {
            requireRange(from, until);
        }
    }

    /** What a {@link Change} is, and what its number means. */
    enum Kind {
        /** This share of the tracks is lost. */
        TRACK_LOSS(0, 1),
        /** A further share of the tracks is lost with each event. */
        AGEING(0, 1),
        /** Every pt is multiplied by this. */
        PT_SCALE(0.01, 100),
        /** This share of the tracks is found twice, a little apart. */
        DOUBLED_TRACKS(0, 1),
        /** This share of the events is sent twice. The copy takes the place of the next event. */
        DOUBLED_EVENTS(0, 1),
        /** This share of the events has the tracks of another collision besides. */
        PILE_UP(0, 1),
        /** This share of the events comes from a trigger on the most central 10%. */
        CENTRAL_TRIGGER(0, 1),
        /** The vertex moves by this many cm. */
        VERTEX_SHIFT(-1000, 1000);

        private final double least;
        private final double most;

        Kind(double least, double most) {
            this.least = least;
            this.most = most;
        }

        /** As the command line has it. */
        public String word() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    /** A change of the beam or the readout that one number describes. */
    record Change(long from, long until, Kind kind, double value) implements Fault {
        public Change {
            requireRange(from, until);
            if (!(value >= kind.least && value <= kind.most)) {
                throw new VnstreamException(
                        kind.word() + " must be from " + kind.least + " to " + kind.most + ", not " + value);
            }
        }
    }

    private static void requireRange(long from, long until) {
        if (from < 0 || until < from) {
            throw new VnstreamException("a fault cannot last from event " + from + " to event " + until);
        }
    }
}
