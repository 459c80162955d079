package org.vnstream.processor.analysis;

import java.util.ArrayList;
import java.util.List;
import org.vnstream.avro.HarmonicSummary;
import org.vnstream.avro.RunSettings;
import org.vnstream.estimator.Acceptance;
import org.vnstream.estimator.FitSettings;
import org.vnstream.estimator.Hypothesis;

/** The list of what a run measures. Its order is the layout of the stored sums, so add only behind a new setting. */
final class Statistics {
    private Statistics() {}

    static List<Statistic> of(RunSettings settings, FitSettings fit, Layout layout) {
        List<Integer> harmonics = fit.harmonics();
        List<Statistic> all = new ArrayList<>();
        harmonics.forEach(n -> all.add(new FlowMoments(layout, n, harmonics.indexOf(n))));
        all.add(new TestMoments(layout, Hypothesis.ISOTROPY, 2 * harmonics.size()));
        all.add(new TestMoments(layout, Hypothesis.TRUTH, 2 * harmonics.size()));
        if (!fit.nullFlow().isEmpty()) {
            all.add(new TestMoments(layout, Hypothesis.REFERENCE, harmonics.size()));
        }
        all.addAll(Product.all(layout, settings.getProducts(), harmonics));
        all.add(new PhiOccupancy(layout));
        if (Subevents.areNeeded(settings)) {
            all.add(new SkippedSubevents(layout));
        }
        if (settings.getEtaGap() != null) {
            harmonics.forEach(n -> all.add(new SubeventFlow(layout, n)));
            if (harmonics.contains(2) && harmonics.contains(4)) {
                all.add(new PlaneCorrelation(layout));
            }
        }
        if (settings.getUnfold()) {
            harmonics.forEach(n -> all.add(new TrueDistribution(layout, n)));
        }
        if (fit.acceptance().hasDeadSector()) {
            // They are made all the same, so that their settings are checked.
            fromQVectors(settings, fit, new Layout());
        } else {
            all.addAll(fromQVectors(settings, fit, layout));
        }
        return all;
    }

    /** Those that weigh each particle by 1/g, which a dead sector rules out. */
    private static List<Statistic> fromQVectors(RunSettings settings, FitSettings fit, Layout layout) {
        List<Integer> harmonics = fit.harmonics();
        Acceptance acceptance = fit.acceptance();
        List<Statistic> all = new ArrayList<>();
        harmonics.forEach(n -> all.add(new Cumulants(layout, n)));
        if (settings.getSymmetricCumulants()) {
            all.add(new SymmetricCumulant(layout, 3, 2));
            all.add(new SymmetricCumulant(layout, 4, 2));
        }
        if (!settings.getPtBins().isEmpty()) {
            Edges edges = new Edges("--pt-bins", settings.getPtBins(), DifferentialFlow.MAX_BINS);
            all.add(new DifferentialFlow(layout, harmonics, acceptance, edges, c -> c.pt, HarmonicSummary::setByPt));
        }
        if (!settings.getEtaBins().isEmpty()) {
            Edges edges = new Edges("--eta-bins", settings.getEtaBins(), DifferentialFlow.MAX_BINS);
            all.add(new DifferentialFlow(layout, harmonics, acceptance, edges, c -> c.eta, HarmonicSummary::setByEta));
        }
        return all;
    }
}
