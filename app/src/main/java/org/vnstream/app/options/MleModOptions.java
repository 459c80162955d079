package org.vnstream.app.options;

import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.vnstream.analysis.event.MleMod;
import org.vnstream.avro.RunSettings;
import picocli.CommandLine.Option;

/** The paper's "MLE-mod", for a plane that is smeared from particle to particle. */
public final class MleModOptions {
    @Option(
            names = "--mle-mod",
            order = Groups.FIT,
            description = "Allow for a Psi2 that is smeared for each particle with a variance sigma^2. Alone it gives"
                    + " v2*exp(-2 sigma^2), which is all that angles can tell.")
    private boolean on;

    @Option(
            names = "--plane-variance",
            paramLabel = "RAD2",
            order = Groups.FIT,
            description = "MLE-mod with sigma^2 known: gives v2.")
    private @Nullable Double variance;

    @Option(
            names = "--plane-variance-error",
            paramLabel = "RAD2",
            order = Groups.FIT,
            description = "The width of a Gaussian constraint on that sigma^2.")
    private @Nullable Double varianceError;

    @Option(
            names = "--known-v2",
            paramLabel = "V",
            order = Groups.FIT,
            description = "MLE-mod with v2 known: gives sigma^2.")
    private @Nullable Double v2;

    /** Null unless it was asked for. With both factors free, {@code explanation} is told why only their product comes. */
    public @Nullable MleMod of(RunSettings settings, Consumer<String> explanation) {
        if (varianceError != null && variance == null) {
            throw new UsageException("--plane-variance-error needs --plane-variance");
        }
        if (variance != null && v2 != null) {
            throw new UsageException("give --plane-variance or --known-v2, not both: one of the two is to be fitted");
        }
        if (!on && variance == null && v2 == null) {
            return null;
        }
        return UsageException.whenInvalid(() -> {
            MleMod.requireV2(settings.getHarmonics());
            if (variance != null) {
                return MleMod.withVariance(variance, Objects.requireNonNullElse(varianceError, 0.0));
            }
            if (v2 != null) {
                return MleMod.withFlow(v2);
            }
            explanation.accept(MleMod.WHY_ONLY_THE_PRODUCT);
            return MleMod.withBothFree();
        });
    }
}
