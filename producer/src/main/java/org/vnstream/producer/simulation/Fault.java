package org.vnstream.producer.simulation;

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

    private static void requireRange(long from, long until) {
        if (from < 0 || until < from) {
            throw new VnstreamException("a fault cannot last from event " + from + " to event " + until);
        }
    }
}
