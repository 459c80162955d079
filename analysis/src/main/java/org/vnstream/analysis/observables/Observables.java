package org.vnstream.analysis.observables;

import java.util.ArrayList;
import java.util.List;
import org.vnstream.analysis.columns.Edges;
import org.vnstream.analysis.regions.Subevents;
import org.vnstream.avro.HarmonicSummary;
import org.vnstream.avro.RunSettings;
import org.vnstream.estimator.Acceptance;
import org.vnstream.estimator.FitSettings;
import org.vnstream.estimator.Hypothesis;

/** The list of what a run measures. An observable may read what those before it have reported. */
public final class Observables {
    private Observables() {}

    public static List<Observable> of(RunSettings settings, FitSettings fit) {
        List<Integer> harmonics = fit.harmonics();
        List<Observable> all = new ArrayList<>();
        harmonics.forEach(n -> all.add(new FlowMoments(n, harmonics.indexOf(n))));
        all.add(new TestMoments(Hypothesis.ISOTROPY, 2 * harmonics.size()));
        all.add(new TestMoments(Hypothesis.TRUTH, 2 * harmonics.size()));
        if (!fit.nullFlow().isEmpty()) {
            all.add(new TestMoments(Hypothesis.REFERENCE, harmonics.size()));
        }
        all.add(new Products(settings));
        all.add(new PhiOccupancy());
        if (Subevents.areNeeded(settings)) {
            all.add(new SkippedSubevents());
        }
        if (settings.getEtaGap() != null) {
            harmonics.forEach(n -> all.add(new SubeventFlow(n)));
            if (harmonics.contains(2) && harmonics.contains(4)) {
                all.add(new PlaneCorrelation());
            }
        }
        if (settings.getUnfold()) {
            harmonics.forEach(n -> all.add(new TrueDistribution(n)));
        }
        if (fit.acceptance().hasDeadSector()) {
            // They are made all the same, so that their settings are checked.
            fromQVectors(settings, fit);
        } else {
            all.addAll(fromQVectors(settings, fit));
        }
        return all;
    }

    /** Those that weigh each particle by 1/g, which a dead sector rules out. */
    private static List<Observable> fromQVectors(RunSettings settings, FitSettings fit) {
        List<Integer> harmonics = fit.harmonics();
        Acceptance acceptance = fit.acceptance();
        List<Observable> all = new ArrayList<>();
        harmonics.forEach(n -> all.add(new Cumulants(n)));
        if (settings.getSymmetricCumulants()) {
            all.add(new SymmetricCumulant(3, 2));
            all.add(new SymmetricCumulant(4, 2));
        }
        if (!settings.getPtBins().isEmpty()) {
            Edges edges = new Edges("--pt-bins", settings.getPtBins(), DifferentialFlow.MAX_BINS);
            all.add(new DifferentialFlow("byPt", harmonics, acceptance, edges, c -> c.pt, HarmonicSummary::setByPt));
        }
        if (!settings.getEtaBins().isEmpty()) {
            Edges edges = new Edges("--eta-bins", settings.getEtaBins(), DifferentialFlow.MAX_BINS);
            all.add(new DifferentialFlow("byEta", harmonics, acceptance, edges, c -> c.eta, HarmonicSummary::setByEta));
        }
        return all;
    }
}
