package org.vnstream.processor.merging;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.vnstream.analysis.RunAnalysis;
import org.vnstream.analysis.sums.Sums;
import org.vnstream.avro.HarmonicSummary;
import org.vnstream.avro.Summary;

/** Unfolding costs as much as hundreds of fits, so while a run is going each class repeats its last one for a while. */
final class Unfoldings {
    private static final long KEEP_MS = 4000;

    private record Kept(long timeMs, List<HarmonicSummary> harmonics, List<String> warnings) {}

    private final Map<Integer, Kept> byClass = new HashMap<>();

    /** The summary of a class's totals. All of it is up to date but the unfolded distributions and the warnings. */
    Summary summarise(RunAnalysis analysis, Sums totals, int classIndex, long nowMs) {
        Kept kept = byClass.get(classIndex);
        if (kept == null || nowMs - kept.timeMs() >= KEEP_MS) {
            return unfold(analysis, totals, classIndex, nowMs);
        }
        Summary summary = analysis.summarise(totals, false);
        // Sums without a fitted event have no harmonics. Those of the good windows become so again when an alert covers
        // them all.
        if (kept.harmonics().isEmpty() || summary.getHarmonics().isEmpty()) {
            return unfold(analysis, totals, classIndex, nowMs);
        }
        for (int k = 0; k < kept.harmonics().size(); k++) {
            summary.getHarmonics().get(k).setUnfolded(kept.harmonics().get(k).getUnfolded());
        }
        summary.setWarnings(kept.warnings());
        return summary;
    }

    private Summary unfold(RunAnalysis analysis, Sums totals, int classIndex, long nowMs) {
        Summary summary = analysis.summarise(totals, true);
        byClass.put(classIndex, new Kept(nowMs, summary.getHarmonics(), summary.getWarnings()));
        return summary;
    }
}
