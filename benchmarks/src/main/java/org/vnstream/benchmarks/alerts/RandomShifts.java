package org.vnstream.benchmarks.alerts;

import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Whether "good" means that the data can be used, over many a {@link RandomShift}. */
public record RandomShifts(List<RandomShift.Outcome> outcomes) {
    /** Takes the number of shifts, and the first seed. With a single shift it prints its story. */
    public static void main(String[] args) {
        int count = args.length > 0 ? Integer.parseInt(args[0]) : 1000;
        int first = args.length > 1 ? Integer.parseInt(args[1]) : 0;
        long began = System.nanoTime();
        RandomShifts shifts = play(first, count);
        for (int i = 0; i < count; i++) {
            RandomShift.Outcome one = shifts.outcomes.get(i);
            if (count == 1 || !one.isTrue() || !one.endsGood()) {
                System.out.printf(
                        "Shift %d is %s, and ends %s:%n",
                        first + i, one.isTrue() ? "true" : "WRONG", one.endsGood() ? "good" : "BAD");
                one.story().forEach(line -> System.out.println("  " + line));
            }
        }
        System.out.printf(
                Locale.ROOT,
                "Of %d random shifts, %d have true good windows, %d end good, and %d do both. %.1f%% of the windows without a fault are good. That took %.0f s.%n",
                count,
                shifts.count(RandomShift.Outcome::isTrue),
                shifts.count(RandomShift.Outcome::endsGood),
                shifts.count(one -> one.isTrue() && one.endsGood()),
                100 * shifts.healthyGoodShare(),
                (System.nanoTime() - began) / 1e9);
    }

    static RandomShifts play(int firstSeed, int count) {
        return new RandomShifts(IntStream.range(firstSeed, firstSeed + count)
                .parallel()
                .mapToObj(seed -> new RandomShift(seed).play())
                .toList());
    }

    long count(Predicate<RandomShift.Outcome> wanted) {
        return outcomes.stream().filter(wanted).count();
    }

    double healthyGoodShare() {
        return (double) outcomes.stream()
                        .mapToInt(RandomShift.Outcome::healthyGood)
                        .sum()
                / outcomes.stream().mapToInt(RandomShift.Outcome::healthy).sum();
    }
}
