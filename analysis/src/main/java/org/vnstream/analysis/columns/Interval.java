package org.vnstream.analysis.columns;

import org.jspecify.annotations.Nullable;
import org.vnstream.avro.Range;
import org.vnstream.schemas.VnstreamException;

/** A half-open range in single precision, like the columns. */
public record Interval(float low, float high) {
    /** The interval without limits. It also holds NaN, which stands for a value that the event lacks. */
    public static final Interval ALL = new Interval(Float.NEGATIVE_INFINITY, Float.POSITIVE_INFINITY);

    /** The interval of a range, or {@link #ALL} for null. {@code what} names the range in the error if it is empty. */
    public static Interval of(String what, @Nullable Range range) {
        if (range == null) {
            return ALL;
        }
        if (!((float) range.getLow() < (float) range.getHigh() && Double.isFinite(range.getHigh() - range.getLow()))) {
            throw new VnstreamException(what + " cannot run from " + range.getLow() + " to " + range.getHigh());
        }
        return new Interval((float) range.getLow() + 0f, (float) range.getHigh() + 0f);
    }

    /** The interval that holds {@code Math.signum} of the charges with this sign, or {@link #ALL} for null. */
    public static Interval ofCharge(String what, @Nullable Integer sign) {
        if (sign != null && (sign < -1 || sign > 1)) {
            throw new VnstreamException(what + " must be -1, 0 or 1, not " + sign);
        }
        return sign == null ? ALL : new Interval(sign - 0.5f, sign + 0.5f);
    }

    public boolean holds(float value) {
        return (value >= low && value < high) || equals(ALL);
    }

    public boolean overlaps(Interval other) {
        return low < other.high && other.low < high;
    }
}
