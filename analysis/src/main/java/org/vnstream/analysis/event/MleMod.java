package org.vnstream.analysis.event;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.vnstream.analysis.results.Report;
import org.vnstream.estimator.FittedHarmonic;
import org.vnstream.estimator.SmearedPlane;
import org.vnstream.schemas.VnstreamException;

/**
 * The paper's "MLE-mod" for each event, when Ψ2 is smeared for each particle with a variance σ². Its factories throw a
 * {@link VnstreamException} for a value that is out of range.
 */
public final class MleMod {
    /** What to tell a user who leaves both v2 and σ² free. */
    public static final String WHY_ONLY_THE_PRODUCT = "The likelihood depends on v2 and sigma^2 only through"
            + " v2*exp(-2 sigma^2), so angles alone give that product and neither factor."
            + " Give sigma^2, or v2, to get the other.";

    /**
     * One event's result. What cannot be given is null, and what was given has an error of 0 or its constraint's.
     *
     * @param product v2·exp(−2σ²)
     * @param productError its standard error
     * @param v2 v2 without the smearing
     * @param v2Error its standard error
     * @param sigma2 σ², in rad²
     * @param sigma2Error its standard error
     */
    public record Result(
            double product,
            double productError,
            @Nullable Double v2,
            @Nullable Double v2Error,
            @Nullable Double sigma2,
            @Nullable Double sigma2Error) {}

    private final @Nullable Function<FittedHarmonic, SmearedPlane> solve;

    private MleMod(@Nullable Function<FittedHarmonic, SmearedPlane> solve) {
        this.solve = solve;
    }

    /** σ² is known (an error of 0) or has a Gaussian constraint. */
    public static MleMod withVariance(double sigma2, double sigma2Error) {
        return checked(fit -> SmearedPlane.withConstrainedVariance(fit, sigma2, sigma2Error));
    }

    /** v2 is known. */
    public static MleMod withFlow(double v2) {
        return checked(fit -> SmearedPlane.withKnownFlow(fit, v2));
    }

    /** Neither is known, so only their product is given. */
    public static MleMod withBothFree() {
        return new MleMod(null);
    }

    /** Tries the known values on a made-up fit, so that a bad one is refused before any event is read. */
    @SuppressWarnings("ReturnValueIgnored")
    private static MleMod checked(Function<FittedHarmonic, SmearedPlane> solve) {
        try {
            solve.apply(new FittedHarmonic(2, 0, 0, 0, 0, 0));
            return new MleMod(solve);
        } catch (IllegalArgumentException e) {
            throw new VnstreamException(String.valueOf(e.getMessage()), e);
        }
    }

    /** Throws a {@link VnstreamException} unless v2 is among the fitted harmonics. */
    public static void requireV2(List<Integer> harmonics) {
        if (!harmonics.contains(2)) {
            throw new VnstreamException("MLE-mod needs v2 among the fitted harmonics " + harmonics);
        }
    }

    /** Empty for an event that was not fitted. */
    public Optional<Result> of(AnalysedEvent event) {
        return event.harmonics.stream().filter(fit -> fit.n() == 2).findFirst().map(this::result);
    }

    private Result result(FittedHarmonic fit) {
        if (solve == null) {
            return new Result(fit.v(), fit.vError(), null, null, null, null);
        }
        SmearedPlane plane = solve.apply(fit);
        return new Result(
                fit.v(),
                fit.vError(),
                plane.v(),
                plane.vError(),
                Report.finite(plane.variance()),
                Report.finite(plane.varianceError()));
    }
}
