package org.vnstream.app.options;

import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.MeasureSpec;
import org.vnstream.avro.RegionSpec;
import org.vnstream.avro.RunSettings;
import picocli.CommandLine.Option;

/** Regions, and what is measured with them. An option that is not given leaves the setting as it is. */
public final class RegionOptions {
    private static final List<String> NONE = List.of("none");

    @Option(
            names = "--region",
            paramLabel = "NAME:CUT:...",
            order = Groups.REGIONS,
            description =
                    "A set of the selected particles, such as protons:pid=2212,-2212:eta=-0.8..0.8. Cuts are on eta, y, pt, charge (+ or -) and pid. Can be repeated.")
    private @Nullable List<String> regions;

    @Option(
            names = "--measure",
            paramLabel = "P:R,S",
            order = Groups.REGIONS,
            description = "The flow of the region P against R, with S as the third sub-event. Can be repeated.")
    private @Nullable List<String> measures;

    @Option(
            names = "--plane",
            paramLabel = "known|A,B|none",
            order = Groups.REGIONS,
            description =
                    "Signed flow about reaction_plane, or about x where events have none; or about the first-order plane of two regions, with A's v1 as positive.")
    private @Nullable String plane;

    @Option(
            names = "--y-bins",
            paramLabel = "EDGE,...|none",
            order = Groups.REGIONS,
            description = "Give --measure and --plane in these bins of rapidity.")
    private @Nullable String rapidityBins;

    void applyTo(RunSettings settings) {
        Given.set(regions, texts -> settings.setRegions(each("--region", texts, RegionOptions::region)));
        Given.set(measures, texts -> settings.setMeasures(each("--measure", texts, RegionOptions::measure)));
        Given.set(
                plane,
                text -> settings.setPlane(
                        switch (text) {
                            case "none" -> null;
                            case "known" -> List.of();
                            default -> List.of(text.split(",", -1));
                        }));
        Given.set(
                rapidityBins,
                text -> settings.setRapidityBins(text.equals("none") ? null : Values.edges("--y-bins", text)));
    }

    private static <T> @Nullable List<T> each(String option, List<String> texts, Function<String, T> parser) {
        return texts.equals(NONE)
                ? null
                : texts.stream().map(text -> Values.of(option, text, parser)).toList();
    }

    private static RegionSpec region(String text) {
        List<String> parts = List.of(text.split(":", -1));
        if (parts.get(0).contains("=")) {
            throw Values.expected("a name before the cuts, such as forward:eta=2..5", text);
        }
        Cuts cuts = Cuts.of(parts.subList(1, parts.size()), List.of("eta", "y", "pt", "charge", "pid"));
        return new RegionSpec(
                parts.get(0), cuts.range("eta"), cuts.range("y"), cuts.range("pt"), cuts.charge(), cuts.pids());
    }

    private static MeasureSpec measure(String text) {
        if (!text.matches("[^:,]+:[^:,]+,[^:,]+")) {
            throw Values.expected("a region and two others, such as protons:forward,backward", text);
        }
        String[] names = text.split("\\s*[:,]\\s*", -1);
        return new MeasureSpec(names[0], names[1], names[2]);
    }
}
