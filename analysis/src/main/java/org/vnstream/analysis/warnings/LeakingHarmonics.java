package org.vnstream.analysis.warnings;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.vnstream.analysis.event.AnalysedEvent;
import org.vnstream.analysis.results.Report;
import org.vnstream.analysis.statistics.Averages;
import org.vnstream.analysis.statistics.Measured;
import org.vnstream.analysis.sums.ObservableSums;

/**
 * Warns of an order that the dual functions lack, and that leaks through a dead sector into those that they have. It is
 * looked for in each part of the detector that has a hole, since a v1 that is odd in η cancels in the whole.
 */
final class LeakingHarmonics extends Warning {
    private static final double LARGE = 0.04;
    private static final double LEAST_SIGNIFICANCE = 4;

    private final List<Integer> probes;
    private final Averages[] pairs;

    LeakingHarmonics(List<Integer> probes) {
        super("leakingHarmonics");
        this.probes = probes;
        pairs = new Averages[probes.size()];
        Arrays.setAll(pairs, i -> new Averages(layout, 2, false));
    }

    @Override
    public void add(AnalysedEvent event, ObservableSums own) {
        double count = event.tracks.pairsBesideHoles(0);
        for (int i = 0; count != 0 && i < pairs.length; i++) {
            pairs[i].add(own.only(), 1, event.tracks.pairsBesideHoles(probes.get(i)), count);
        }
    }

    @Override
    void check(double[] sums, long events, Report report) {
        List<Measured> squares =
                Stream.of(pairs).map(one -> one.means(sums).correlator(0)).toList();
        // Non-flow raises all orders alike, and a harmonic stands out from the others.
        double nonFlow = squares.size() < 2
                ? 0
                : Math.max(
                        0, squares.stream().mapToDouble(Measured::value).min().orElse(0));
        for (int i = 0; i < pairs.length; i++) {
            if (squares.get(i).plus(-LARGE * LARGE - nonFlow).significance() > LEAST_SIGNIFICANCE) {
                report.warnOfCause(String.format(
                        Locale.ROOT,
                        "v%1$d{2} is %2$.2f beside a dead sector, and v%1$d is not fitted, so it leaks through the hole into the other harmonics, their cumulants and sub-events. Add %1$d to --harmonics.",
                        probes.get(i),
                        Math.sqrt(squares.get(i).value())));
            }
        }
    }
}
