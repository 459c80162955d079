package org.vnstream.sink;

import java.util.List;
import org.vnstream.analysis.event.AnalysedEvent;
import org.vnstream.analysis.observables.Observable;
import org.vnstream.analysis.results.Report;
import org.vnstream.analysis.results.Section;
import org.vnstream.analysis.sums.Layout;
import org.vnstream.analysis.sums.ObservableSums;
import org.vnstream.avro.Axis;
import org.vnstream.estimator.ensemble.Comoments;

/** An observable that no output knows of. It reports a result of each kind. */
final class MeanPt implements Observable {
    private final Layout layout = new Layout("meanPt");
    private final Comoments mean = layout.comoments(1);
    private final int spectrum = layout.counters(2);

    @Override
    public Layout layout() {
        return layout;
    }

    @Override
    public void add(AnalysedEvent event, ObservableSums own) {
        double sum = 0;
        for (float pt : event.columns.pt) {
            sum += pt;
            own.only()[spectrum + (pt < 1 ? 0 : 1)]++;
        }
        mean.add(own.only(), sum / event.columns.pt.length);
    }

    @Override
    public void report(ObservableSums own, Report report) {
        double[] sums = own.only();
        Section section = report.under("Transverse <b>momentum</b>").in("momentum");
        section.value("meanPt", "mean pt", mean.mean(sums, 0), mean.error(sums, 1));
        double[] counts = {sums[spectrum], sums[spectrum + 1]};
        double[] errors = {Math.sqrt(counts[0]), Math.sqrt(counts[1])};
        Axis pt = new Axis("pt (GeV)", List.of(0.0, 1.0, 2.0));
        section.histogram("spectrum", "particles", pt, counts, errors);
        section.map("plane", "particles", new Axis("charge", List.of(-1.0, 1.0)), pt, counts, errors);
        section.of(2).missing("slope", "slope of v_n", "It was not asked for.");
    }
}
