package org.vnstream.producer.simulation;

/** What a simulated detector loses, beside its acceptance in azimuth alone. */
public interface Losses {
    /** The chance that a particle is seen. The vertex is NaN if events have none. */
    double efficiency(float phi, float pt, float eta, float charge, float vertexZ);
}
