package org.vnstream.processor.checks;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.vnstream.avro.AlertKind;
import org.vnstream.avro.Baseline;
import org.vnstream.avro.Moments;

/**
 * Watches each sector's share of the particles, and the mean flow vectors. The variances are those between events: flow
 * moves whole events together, so Poisson errors would be too small.
 */
final class AcceptanceCheck implements BaselineCheck {
    /** A bin joins the suspect sector if it is off the same way by this much, and by a third of the worst bin. */
    private static final double JOINING_SIGMAS = 3;

    @Override
    public AlertKind kind() {
        return AlertKind.ACCEPTANCE;
    }

    @Override
    public Optional<Finding> examine(List<Baseline> spans, Baseline baseline) {
        List<Shift> shifts = Shift.all(spans, baseline, name -> isOccupancy(name) || isVector(name));
        return shifts.stream().findFirst().map(largest -> {
            double chance = largest.chanceAmong(shifts.size());
            String vector = isVector(largest.quantity()) ? describeVector(largest) : "";
            return shifts.stream()
                    .filter(shift -> isOccupancy(shift.quantity()))
                    .findFirst()
                    .map(worst -> describeSector(chance, worst, baseline, vector))
                    .orElseGet(() -> new Finding(chance, vector.strip(), null));
        });
    }

    private static boolean isOccupancy(String quantity) {
        return quantity.matches("(" + Observations.BIN + "|" + Observations.BIN_PAIR + ")\\d+");
    }

    private static boolean isVector(String quantity) {
        return quantity.startsWith(Observations.VECTOR_X) || quantity.startsWith(Observations.VECTOR_Y);
    }

    private static String describeVector(Shift shift) {
        return Finding.say(
                " The mean flow vector of harmonic %s has moved along %s from %.4f to %.4f, or %.1f standard errors.",
                shift.quantity().substring(1),
                shift.quantity().substring(0, 1),
                shift.expected().getMean(),
                shift.seen().getMean(),
                Math.abs(shift.sigmas()));
    }

    /** Grows the worst bin or pair over its neighbours, so that a wide fault is named whole. */
    private static Finding describeSector(double chance, Shift worst, Baseline baseline, String addition) {
        Baseline span = worst.span();
        int bins = (int) span.getQuantities().keySet().stream()
                .filter(name -> name.startsWith(Observations.BIN))
                .count();
        double[] sigmas = IntStream.range(0, bins)
                .mapToDouble(bin -> Math.signum(worst.sigmas())
                        * Shift.of(Observations.BIN + bin, span, baseline)
                                .map(Shift::sigmas)
                                .orElse(0.0))
                .toArray();
        int first = Integer.parseInt(worst.quantity().replaceAll("\\D", ""));
        int count = worst.quantity().startsWith(Observations.BIN_PAIR) ? 2 : 1;
        double joining = Math.max(JOINING_SIGMAS, Math.max(sigmas[first], sigmas[(first + count - 1) % bins]) / 3);
        while (count < bins / 2 && sigmas[(first + count) % bins] >= joining) {
            count++;
        }
        while (count < bins / 2 && sigmas[Math.floorMod(first - 1, bins)] >= joining) {
            first = Math.floorMod(first - 1, bins);
            count++;
        }
        // The shares add up to 1, so the change of efficiency is that of the odds against the rest of the circle.
        double seen = share(span, first, count, bins);
        double expected = share(baseline, first, count, bins);
        double ratio = seen * (1 - expected) / (expected * (1 - seen));
        Finding.Sector sector =
                new Finding.Sector(360.0 * first / bins, 360.0 * ((first + count - 1) % bins + 1) / bins);
        String change = Double.isFinite(ratio)
                ? Finding.say(
                        "has %s %.1f%% of its particles", ratio < 1 ? "lost" : "gained", 100 * Math.abs(ratio - 1))
                : Finding.say("holds %.1f%% of all particles, against %.1f%%,", 100 * seen, 100 * expected);
        return new Finding(
                chance,
                Finding.say(
                        "The sector from %.0f° to %.0f° %s over the last %d events: %.1f standard errors from the"
                                + " baseline.%s",
                        sector.low(), sector.high(), change, span.getFitted(), Math.abs(worst.sigmas()), addition),
                sector);
    }

    private static double share(Baseline events, int first, int count, int bins) {
        return IntStream.range(first, first + count)
                .mapToObj(bin -> events.getQuantities().getOrDefault(Observations.BIN + bin % bins, new Moments()))
                .mapToDouble(Moments::getMean)
                .sum();
    }
}
