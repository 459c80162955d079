package org.vnstream.processor.checks;

import java.util.List;
import java.util.Optional;
import org.vnstream.avro.AlertKind;
import org.vnstream.avro.Baseline;

/** Watches the mean of each fitted v_n and of each test statistic. */
final class FlowDriftCheck implements BaselineCheck {
    /** A shift of v_n this large is named before a larger one of a test statistic, which it explains. */
    private static final double TELLING_SIGMAS = 4;

    @Override
    public AlertKind kind() {
        return AlertKind.FLOW_DRIFT;
    }

    @Override
    public Optional<Finding> examine(List<Baseline> spans, Baseline baseline) {
        List<Shift> shifts = Shift.all(spans, baseline, name -> isFlow(name) || name.startsWith(Observations.TEST));
        return shifts.stream().findFirst().map(largest -> {
            Shift named = shifts.stream()
                    .filter(shift -> isFlow(shift.quantity()) && Math.abs(shift.sigmas()) >= TELLING_SIGMAS)
                    .findFirst()
                    .orElse(largest);
            return new Finding(largest.chanceAmong(shifts.size()), describe(named), null);
        });
    }

    private static boolean isFlow(String quantity) {
        return quantity.startsWith(Observations.FLOW);
    }

    private static String describe(Shift shift) {
        String quantity = shift.quantity();
        String name = isFlow(quantity)
                ? quantity
                : quantity.replaceFirst("^test\\.(\\w+)\\.(\\w+)$", "$2 statistic against $1")
                        .replace("likelihoodRatio", "likelihood-ratio")
                        .replace("wald", "Wald");
        return Finding.say(
                "The mean %s is %.4g over the last %d events, against %.4g in the baseline: %+.1f%%, or %.1f standard"
                        + " errors.",
                name,
                shift.seen().getMean(),
                shift.seen().getCount(),
                shift.expected().getMean(),
                100 * (shift.seen().getMean() / shift.expected().getMean() - 1),
                Math.abs(shift.sigmas()));
    }
}
