package org.vnstream.app.options;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.MeasureSpec;
import org.vnstream.avro.RunSettings;
import picocli.CommandLine.Option;

/** What is measured with regions. An option that is not given leaves the setting as it is. */
public final class RegionOptions {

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
            description = "Give --measure, --plane and terms with @y in these bins of rapidity.")
    private @Nullable String rapidityBins;

    @Option(
            names = "--correlator",
            paramLabel = "NAME=TERMS",
            order = Groups.REGIONS,
            description =
                    "The mean cosine over tuples of up to 8 distinct particles, such as 'c24=A{2,2} B{-2,-2}'. A term is a region or all, with an order for each particle. M{0*pt} has pt as a factor, and P@pt{2} is taken in each bin. Can be repeated.")
    private @Nullable List<String> correlators;

    @Option(
            names = "--result",
            paramLabel = "NAME=EXPRESSION",
            order = Groups.REGIONS,
            description =
                    "A function of correlators and earlier results, such as 'v24=(-narrow(c24 - 2*c22^2))^0.25'. What narrow() holds is taken in each narrow bin. Can be repeated.")
    private @Nullable List<String> results;

    void applyTo(RunSettings settings) {
        Given.set(correlators, texts -> settings.setCorrelators(Values.each("--correlator", texts, text -> text)));
        Given.set(results, texts -> settings.setResults(Values.each("--result", texts, text -> text)));
        Given.set(measures, texts -> settings.setMeasures(Values.each("--measure", texts, RegionOptions::measure)));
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

    private static MeasureSpec measure(String text) {
        if (!text.matches("[^:,]+:[^:,]+,[^:,]+")) {
            throw Values.expected("a region and two others, such as protons:forward,backward", text);
        }
        String[] names = text.split("\\s*[:,]\\s*", -1);
        return new MeasureSpec(names[0], names[1], names[2]);
    }
}
