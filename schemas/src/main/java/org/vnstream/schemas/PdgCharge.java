package org.vnstream.schemas;

/** Electric charge from the digits of a PDG id, so that resonances in no table get theirs too. */
public final class PdgCharge {
    /** By quark digit, in thirds of e. */
    private static final int[] QUARK = {0, -1, 2, -1, 2, -1, 2, -1, 2, -1};

    private PdgCharge() {}

    /** The charge in units of e. */
    public static double of(long id) {
        int thirds = thirds(Math.abs(id % 10_000_000_000L));
        return (id < 0 ? -thirds : thirds) / 3.0;
    }

    private static int thirds(long id) {
        if (id >= 1_000_000_000) {
            return 3 * (int) (id / 10_000 % 1000); // a nucleus, 10LZZZAAAI
        }
        int digits = (int) (id % 10_000);
        if (digits < 100) {
            return switch (digits) {
                case 1, 2, 3, 4, 5, 6, 7, 8 -> QUARK[digits];
                case 11, 13, 15, 17 -> -3;
                case 24, 34, 37 -> 3;
                default -> 0;
            };
        }
        int first = digits / 1000;
        int second = digits / 100 % 10;
        int third = digits / 10 % 10;
        if (first > 0) {
            return QUARK[first] + QUARK[second] + QUARK[third];
        }
        return second % 2 == 0 ? QUARK[second] - QUARK[third] : QUARK[third] - QUARK[second];
    }
}
