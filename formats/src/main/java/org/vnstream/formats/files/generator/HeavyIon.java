package org.vnstream.formats.files.generator;

import org.vnstream.formats.files.text.Fields;

/** What a HepMC heavy-ion record says of the collision, in fm, percent and radians. NaN is unknown, and so is -1. */
record HeavyIon(double impact, double centrality, double plane) {
    static final HeavyIon UNKNOWN = new HeavyIon(Double.NaN, Double.NaN, Double.NaN);

    /** Values in an untagged record of HepMC3. HepMC2's has the first 13. */
    private static final int UNTAGGED_VALUES = 14;

    /** Reads the record whose version tag, or first value, is in the given field. */
    static HeavyIon read(Fields fields, int first) {
        String tag = fields.text(first);
        int values = tag.startsWith("v") ? first + 1 : first;
        boolean filled = false;
        for (int i = values; i < fields.count() && !filled; i++) {
            filled = fields.optionalNumber(i, "a heavy-ion value") != 0;
        }
        if (!filled) {
            return UNKNOWN;
        }
        if (tag.equals("v1")) {
            return new HeavyIon(value(fields, values + 7), value(fields, values + 10), angle(fields, values + 8));
        }
        // A longer untagged record may be in either order, and an unknown version in any.
        boolean trusted = tag.equals("v0") || (values == first && fields.count() - values <= UNTAGGED_VALUES);
        return trusted
                ? new HeavyIon(value(fields, values + 9), value(fields, values + 13), angle(fields, values + 10))
                : UNKNOWN;
    }

    private static double angle(Fields fields, int field) {
        double angle = value(fields, field);
        return angle == -1 ? Double.NaN : angle;
    }

    private static double value(Fields fields, int field) {
        return field < fields.count() ? fields.optionalNumber(field, "a heavy-ion value") : Double.NaN;
    }
}
