package org.vnstream.app.options;

import org.jspecify.annotations.Nullable;
import org.vnstream.avro.RunSettings;
import picocli.CommandLine.Option;

/** Which particles are used. An option that is not given leaves the setting as it is. */
public final class SelectionOptions {
    @Option(
            names = "--charged",
            negatable = true,
            order = Groups.PARTICLES,
            description = "Keep charged particles only.")
    private @Nullable Boolean charged;

    @Option(
            names = "--pt-min",
            paramLabel = "GEV",
            order = Groups.PARTICLES,
            description = "Keep particles with pt at or above this.")
    private @Nullable Double ptMin;

    @Option(
            names = "--pt-max",
            paramLabel = "GEV",
            order = Groups.PARTICLES,
            description = "Keep particles with pt under this.")
    private @Nullable Double ptMax;

    @Option(
            names = "--eta-min",
            paramLabel = "ETA",
            order = Groups.PARTICLES,
            description = "Keep particles with eta at or above this.")
    private @Nullable Double etaMin;

    @Option(
            names = "--eta-max",
            paramLabel = "ETA",
            order = Groups.PARTICLES,
            description = "Keep particles with eta under this.")
    private @Nullable Double etaMax;

    @Option(
            names = "--rotate-events",
            negatable = true,
            order = Groups.PARTICLES,
            description = "Turn each event by a random angle, for generators whose event planes are fixed.")
    private @Nullable Boolean rotate;

    @Option(
            names = "--seed",
            paramLabel = "N",
            order = Groups.PARTICLES,
            description = "Seeds --rotate-events and a simulation. Default: 1.")
    private long seed = 1;

    public long seed() {
        return seed;
    }

    public void applyTo(RunSettings settings) {
        Given.set(charged, settings::setCharged);
        Given.set(ptMin, settings::setPtMin);
        Given.set(ptMax, settings::setPtMax);
        Given.set(etaMin, settings::setEtaMin);
        Given.set(etaMax, settings::setEtaMax);
        Given.set(rotate, on -> settings.setRotationSeed(on ? seed : null));
    }
}
