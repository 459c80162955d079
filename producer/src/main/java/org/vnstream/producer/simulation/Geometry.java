package org.vnstream.producer.simulation;

import org.vnstream.schemas.VnstreamException;

/**
 * Where and how the nuclei meet.
 *
 * @param mostPeripheral the highest centrality, in percent
 * @param vertexSigma the width of a Gaussian vertex z, in cm; 0 gives events none
 * @param plane whether events carry a reaction plane
 * @param squeezeOut whether the elliptic flow is across that plane, so that the signed v2 is negative
 */
public record Geometry(double mostPeripheral, double vertexSigma, ReactionPlane plane, boolean squeezeOut) {
    public static final Geometry PLAIN = new Geometry(60, 0, ReactionPlane.HIDDEN, false);

    /** A fixed one lies along x, as most generators have it. The others are random. */
    public enum ReactionPlane {
        HIDDEN,
        RANDOM,
        FIXED
    }

    public Geometry {
        if (!(mostPeripheral > 0 && mostPeripheral <= 100)) {
            throw new VnstreamException(
                    "the highest centrality must be above 0 and at most 100, not " + mostPeripheral);
        }
        if (!(vertexSigma >= 0 && vertexSigma <= 1000)) {
            throw new VnstreamException("the width of the vertex must be from 0 to 1000 cm, not " + vertexSigma);
        }
    }
}
