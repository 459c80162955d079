package org.vnstream.analysis.regions;

import org.jspecify.annotations.Nullable;
import org.vnstream.analysis.columns.Columns;
import org.vnstream.analysis.selection.Selected;
import org.vnstream.analysis.selection.Selection;
import org.vnstream.avro.Event;
import org.vnstream.avro.RunSettings;
import org.vnstream.estimator.FitSettings;
import org.vnstream.estimator.FlowFit;
import org.vnstream.estimator.FlowFitter;
import org.vnstream.schemas.VnstreamException;

/** Splits an event at a gap around η = 0 and fits each side. Bins without a gap split it at 0. */
public final class Subevents {
    /** Both sides of one event, fitted. Their particles are valid until the next event. */
    public record Sides(Selected backward, FlowFit backwardFit, Selected forward, FlowFit forwardFit) {}

    private final float halfGap;
    private final String etaOption;
    private final @Nullable String ptOption;
    private final FlowFitter fitter;
    private final Selected backward = new Selected();
    private final Selected forward = new Selected();

    public Subevents(RunSettings settings, FitSettings fit) {
        Double gap = settings.getEtaGap();
        if (gap != null && !(gap >= 0 && Float.isFinite(gap.floatValue()))) {
            throw new VnstreamException("--eta-gap must be a finite width of 0 or more, not " + gap);
        }
        halfGap = gap == null ? 0 : (float) (gap / 2);
        ptOption = settings.getPtBins().isEmpty() ? null : "--pt-bins";
        String binOption = ptOption != null ? ptOption : "--eta-bins";
        etaOption = gap != null ? "--eta-gap" : binOption;
        if ((settings.getEtaMin() != null && settings.getEtaMin().floatValue() >= -halfGap)
                || (settings.getEtaMax() != null && settings.getEtaMax().floatValue() <= halfGap)) {
            throw new VnstreamException(etaOption + " needs particles on both sides of eta = 0, beyond the gap,"
                    + " and --eta-min or --eta-max leaves none on one side");
        }
        // A least multiplicity that the user chose is for whole events.
        fitter = new FlowFitter(fit.withMinMultiplicity(4 * fit.harmonics().size()));
    }

    public static boolean areNeeded(RunSettings settings) {
        return settings.getEtaGap() != null
                || !settings.getPtBins().isEmpty()
                || !settings.getEtaBins().isEmpty();
    }

    public void requireColumns(Event event) {
        Selection.require(ptOption, "pt", event.getPt(), event);
        Selection.require(etaOption, "eta", event.getEta(), event);
    }

    /** Null unless both sides could be fitted. */
    @Nullable
    public Sides fit(Columns columns, Selected selected) {
        backward.clear();
        forward.clear();
        for (int i = 0; i < selected.particles.size(); i++) {
            int row = selected.row(i);
            if (columns.eta[row] < -halfGap) {
                backward.add(columns, row);
            } else if (columns.eta[row] >= halfGap) {
                forward.add(columns, row);
            }
        }
        FlowFit backwardFit = fitter.estimate(backward.particles);
        FlowFit forwardFit = fitter.estimate(forward.particles);
        return backwardFit.status().isFitted() && forwardFit.status().isFitted()
                ? new Sides(backward, backwardFit, forward, forwardFit)
                : null;
    }
}
