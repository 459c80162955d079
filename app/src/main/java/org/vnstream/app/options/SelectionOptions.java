package org.vnstream.app.options;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.RegionSpec;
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

    @Option(
            names = "--region",
            paramLabel = "NAME:CUT:...",
            order = Groups.REGIONS,
            description =
                    "A set of the selected particles, such as protons:pid=2212,-2212:eta=-0.8..0.8. Cuts are on eta, y, pt, charge (+ or -) and pid. With :reference they stay out of the fit. Can be repeated.")
    private @Nullable List<String> regions;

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
        Given.set(regions, texts -> settings.setRegions(Values.each("--region", texts, SelectionOptions::region)));
    }

    private static RegionSpec region(String text) {
        List<String> parts = List.of(text.split(":", -1));
        if (parts.get(0).contains("=")) {
            throw Values.expected("a name before the cuts, such as forward:eta=2..5", text);
        }
        List<String> rest = new ArrayList<>(parts.subList(1, parts.size()));
        boolean reference = rest.removeIf(part -> part.strip().equals("reference"));
        Cuts cuts = Cuts.of(rest, List.of("eta", "y", "pt", "charge", "pid"));
        return new RegionSpec(
                parts.get(0),
                cuts.range("eta"),
                cuts.range("y"),
                cuts.range("pt"),
                cuts.charge(),
                cuts.pids(),
                reference);
    }
}
