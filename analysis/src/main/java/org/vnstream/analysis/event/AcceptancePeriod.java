package org.vnstream.analysis.event;

import java.util.HashMap;
import java.util.Map;
import java.util.OptionalInt;
import org.vnstream.analysis.columns.RequiredColumns;
import org.vnstream.analysis.correlators.Tracks;
import org.vnstream.analysis.detector.Detector;
import org.vnstream.analysis.selection.Selection;
import org.vnstream.analysis.tiles.Tiling;
import org.vnstream.avro.FlowValue;
import org.vnstream.avro.LikelihoodKind;
import org.vnstream.avro.RunSettings;
import org.vnstream.estimator.Acceptance;
import org.vnstream.estimator.Domain;
import org.vnstream.estimator.FitSettings;
import org.vnstream.estimator.FlowFitter;
import org.vnstream.estimator.Likelihood;
import org.vnstream.schemas.VnstreamException;

/** The selection, tiles and fitter for the part of a run in which one acceptance holds. A change of it starts a new period. */
final class AcceptancePeriod {
    final Detector detector;
    final Selection selection;
    final RequiredColumns required;
    final Tracks tracks;
    final Tiling tiling;
    final FlowFitter fitter;

    /** {@code selection} has noted its columns in {@code required}. */
    AcceptancePeriod(EventAnalysis run, Selection selection, RequiredColumns required, LikelihoodKind kind) {
        detector = selection.detector();
        this.selection = selection;
        this.required = required;
        fitter = FlowFitter.inCells(fitSettings(run.settings, kind == LikelihoodKind.WEIGHTED), detector.cells());
        tracks = new Tracks(detector.cells(), run.orders, run.probes, run.products, run.selected);
        tiling = new Tiling(selection, run.regions, tracks::deadSectorsOf);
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
