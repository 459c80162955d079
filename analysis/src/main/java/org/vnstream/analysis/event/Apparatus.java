package org.vnstream.analysis.event;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import org.vnstream.analysis.columns.RequiredColumns;
import org.vnstream.analysis.correlators.Tracks;
import org.vnstream.analysis.detector.Detector;
import org.vnstream.analysis.selection.Selection;
import org.vnstream.avro.FlowValue;
import org.vnstream.avro.LikelihoodKind;
import org.vnstream.avro.RunSettings;
import org.vnstream.estimator.Acceptance;
import org.vnstream.estimator.Domain;
import org.vnstream.estimator.FitSettings;
import org.vnstream.estimator.FlowFitter;
import org.vnstream.estimator.Likelihood;
import org.vnstream.schemas.VnstreamException;

/** What an event goes through that depends on the acceptance, which can change in the course of a run. */
final class Apparatus {
    final Detector detector;
    final Selection selection;
    final RequiredColumns required;
    final Tracks tracks;
    final FlowFitter fitter;

    /**
     * Sets it up.
     *
     * @param orders those that correlators are made of
     * @param probes those that are only looked at
     */
    Apparatus(
            RunSettings settings,
            Detector detector,
            LikelihoodKind likelihood,
            RequiredColumns required,
            List<Integer> orders,
            List<Integer> probes) {
        this.detector = detector;
        this.required = required;
        fitter = FlowFitter.inCells(fitSettings(settings, likelihood == LikelihoodKind.WEIGHTED), detector.cells());
        selection = new Selection(settings, detector, required);
        tracks = new Tracks(detector.cells(), orders, probes);
    }

    private FitSettings fitSettings(RunSettings settings, boolean weighted) {
        Map<Integer, Double> nullFlow = new HashMap<>();
        for (FlowValue value : settings.getNullFlow()) {
            if (nullFlow.put(value.getN(), value.getV()) != null) {
                throw new VnstreamException("--null-flow gives v" + value.getN() + " twice");
            }
        }
        if (weighted && detector.hasDeadSector()) {
            throw new VnstreamException(
                    "the acceptance has a dead sector, which no weight can mend: use --likelihood conditional");
        }
        Integer least = settings.getMinMultiplicity();
        return new FitSettings(
                settings.getHarmonics(),
                least == null ? OptionalInt.empty() : OptionalInt.of(least),
                Acceptance.uniform(),
                weighted ? Likelihood.WEIGHTED : Likelihood.CONDITIONAL,
                Domain.WHOLE_CIRCLE,
                nullFlow);
    }
}
