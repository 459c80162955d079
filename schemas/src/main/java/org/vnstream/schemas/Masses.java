package org.vnstream.schemas;

import java.util.Map;

/** The masses of the particles whose flow is commonly measured, in GeV, by PDG code. */
public final class Masses {
    private static final Map<Integer, Double> BY_CODE = Map.ofEntries(
            Map.entry(11, 0.000511),
            Map.entry(13, 0.10566),
            Map.entry(22, 0.0),
            Map.entry(111, 0.13498),
            Map.entry(211, 0.13957),
            Map.entry(221, 0.54786),
            Map.entry(331, 0.95778),
            Map.entry(113, 0.77526),
            Map.entry(213, 0.77526),
            Map.entry(223, 0.78266),
            Map.entry(130, 0.49761),
            Map.entry(310, 0.49761),
            Map.entry(311, 0.49761),
            Map.entry(321, 0.49368),
            Map.entry(313, 0.89555),
            Map.entry(323, 0.89167),
            Map.entry(333, 1.01946),
            Map.entry(411, 1.86966),
            Map.entry(421, 1.86484),
            Map.entry(431, 1.96835),
            Map.entry(443, 3.0969),
            Map.entry(2112, 0.93957),
            Map.entry(2212, 0.93827),
            Map.entry(3122, 1.11568),
            Map.entry(3112, 1.19745),
            Map.entry(3212, 1.19264),
            Map.entry(3222, 1.18937),
            Map.entry(3312, 1.32171),
            Map.entry(3322, 1.31486),
            Map.entry(3334, 1.67245),
            Map.entry(4122, 2.28646));

    /** Codes of nuclei are 10LZZZAAAI. */
    private static final int FIRST_NUCLEUS = 1_000_000_000;

    /** The mass of a nucleus for each of its nucleons, in GeV. It is right to 0.5% for any nucleus. */
    private static final double BOUND_NUCLEON = 0.935;

    private Masses() {}

    /** NaN for an unknown code. An antiparticle has its particle's mass. */
    public static double of(int pid) {
        int code = Math.abs(pid);
        return code > FIRST_NUCLEUS ? BOUND_NUCLEON * (code / 10 % 1000) : BY_CODE.getOrDefault(code, Double.NaN);
    }
}
