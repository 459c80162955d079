package org.vnstream.analysis.observables;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.vnstream.analysis.columns.Columns;
import org.vnstream.analysis.columns.Edges;
import org.vnstream.analysis.event.AnalysedEvent;
import org.vnstream.analysis.regions.Subevents;
import org.vnstream.analysis.results.Report;
import org.vnstream.analysis.selection.Selected;
import org.vnstream.analysis.sums.Cells;
import org.vnstream.analysis.sums.Layout;
import org.vnstream.avro.FlowBin;
import org.vnstream.avro.HarmonicSummary;
import org.vnstream.estimator.Acceptance;
import org.vnstream.estimator.FittedHarmonic;
import org.vnstream.estimator.FlowFit;
import org.vnstream.estimator.Particles;
import org.vnstream.estimator.ensemble.Comoments;

/**
 * v_n in bins of pt or η: ⟨u_n·θ_other side⟩ / √⟨θ_A·θ_B⟩, with u_n a particle's unit vector. Both means weigh an event
 * by the weight W of its particles in the bin, so that a flow which changes with multiplicity does not bias the ratio.
 */
final class DifferentialFlow implements Observable {
    static final int MAX_BINS = 50;

    private final Layout layout;
    private final List<Integer> harmonics;
    private final Acceptance acceptance;
    private final Edges edges;
    private final Function<Columns, float[]> column;
    private final BiConsumer<HarmonicSummary, List<FlowBin>> field;

    /** By bin and then harmonic: Σ w u·θ, W and W θ_A·θ_B. */
    private final Comoments[][] moments;

    DifferentialFlow(
            String name,
            List<Integer> harmonics,
            Acceptance acceptance,
            Edges edges,
            Function<Columns, float[]> column,
            BiConsumer<HarmonicSummary, List<FlowBin>> field) {
        layout = new Layout(name);
        this.harmonics = harmonics;
        this.acceptance = acceptance;
        this.edges = edges;
        this.column = column;
        this.field = field;
        moments = new Comoments[edges.ranges()][harmonics.size()];
        for (Comoments[] bin : moments) {
            for (int h = 0; h < bin.length; h++) {
                bin[h] = layout.comoments(3);
            }
        }
    }

    @Override
    public Layout layout() {
        return layout;
    }

    @Override
    public void add(AnalysedEvent event, Cells own) {
        double[] sums = own.only();
        Subevents.Sides sides = event.sides;
        if (sides == null) {
            return;
        }
        double[] weights = new double[edges.ranges()];
        double[][] projections = new double[harmonics.size()][edges.ranges()];
        float[] values = column.apply(event.columns);
        project(sides.backward(), sides.forwardFit(), values, weights, projections);
        project(sides.forward(), sides.backwardFit(), values, weights, projections);
        for (int h = 0; h < projections.length; h++) {
            double reference = SubeventFlow.dot(
                    sides.backwardFit().harmonics().get(h),
                    sides.forwardFit().harmonics().get(h));
            for (int bin = 0; bin < weights.length; bin++) {
                moments[bin][h].add(sums, projections[h][bin], weights[bin], weights[bin] * reference);
            }
        }
    }

    private void project(Selected side, FlowFit other, float[] values, double[] weights, double[][] projections) {
        Particles particles = side.particles;
        FittedHarmonic[] flow = other.harmonics().toArray(FittedHarmonic[]::new);
        for (int i = 0; i < particles.size(); i++) {
            int bin = edges.find(values[side.row(i)]);
            if (bin < 0) {
                continue;
            }
            double cos = particles.cos(i);
            double sin = particles.sin(i);
            double re = particles.weight(i) / acceptance.efficiency(particles.phi(i));
            double im = 0;
            weights[bin] += re;
            for (int k = 1, h = 0; h < flow.length; k++) {
                double next = re * cos - im * sin;
                im = re * sin + im * cos;
                re = next;
                if (k == flow[h].n()) {
                    projections[h][bin] += re * flow[h].x() + im * flow[h].y();
                    h++;
                }
            }
        }
    }

    @Override
    public void report(Cells own, Report report) {
        double[] sums = own.only();
        for (int h = 0; h < harmonics.size(); h++) {
            List<FlowBin> bins = new ArrayList<>(edges.ranges());
            for (int bin = 0; bin < edges.ranges(); bin++) {
                Comoments cell = moments[bin][h];
                double weight = cell.mean(sums, 1);
                double reference = cell.mean(sums, 2);
                double norm = Math.sqrt(weight) * Math.sqrt(reference);
                double v = cell.mean(sums, 0) / norm;
                double error = cell.error(sums, 1 / norm, -v / (2 * weight), -v / (2 * reference));
                bins.add(new FlowBin(edges.low(bin), edges.high(bin), Report.finite(v), Report.errorOf(v, error)));
                if (weight == 0 && report.wholeRun) {
                    report.warn("A bin of the differential flow has no particle outside the gap, and so no value.");
                }
            }
            field.accept(report.harmonic(harmonics.get(h)), bins);
        }
    }
}
