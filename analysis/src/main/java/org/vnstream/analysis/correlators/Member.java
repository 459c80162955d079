package org.vnstream.analysis.correlators;

import java.util.Comparator;
import org.vnstream.analysis.regions.Region;
import org.vnstream.analysis.regions.Slots;

/**
 * One particle of a correlator's tuples.
 *
 * @param region where it is taken from
 * @param order that of its dual function. A negative one stands for the conjugate
 * @param timesPt whether it also gives its pt as a factor
 * @param bins in each of which it is taken, or {@link Slots#ONE}
 */
public record Member(Region region, int order, boolean timesPt, Slots bins) implements Comparable<Member> {
    /** High orders come first, and each before its conjugate, which is how the products of every run are listed. */
    private static final Comparator<Member> ORDER = Comparator.comparingInt((Member one) -> -Math.abs(one.order))
            .thenComparingInt(one -> -one.order)
            .thenComparing(Member::timesPt)
            .thenComparingLong(one -> one.region.bits())
            .thenComparingInt(one -> one.bins.index());

    /** Any selected particle. */
    static Member at(int order) {
        return new Member(Region.ALL, order, false, Slots.ONE);
    }

    /** The same particle as it enters the count of the tuples: with its weight alone. */
    public Member counted() {
        return new Member(region, 0, false, bins);
    }

    Member conjugate() {
        return new Member(region, -order, timesPt, bins);
    }

    @Override
    public int compareTo(Member other) {
        return ORDER.compare(this, other);
    }
}
