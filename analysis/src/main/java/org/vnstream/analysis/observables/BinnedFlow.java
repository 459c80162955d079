package org.vnstream.analysis.observables;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.vnstream.analysis.event.AnalysedEvent;
import org.vnstream.analysis.regions.Binning;
import org.vnstream.analysis.regions.Sides;
import org.vnstream.analysis.regions.Slots;
import org.vnstream.analysis.results.Report;
import org.vnstream.analysis.results.Section;
import org.vnstream.analysis.statistics.Averages;
import org.vnstream.analysis.statistics.Means;
import org.vnstream.analysis.statistics.Measured;
import org.vnstream.analysis.sums.Layout;
import org.vnstream.analysis.sums.ObservableSums;
import org.vnstream.avro.RunSettings;
import org.vnstream.estimator.TrackProducts;

/** v_n by a {@link Projection}: in the bins of one column, or over all particles. */
final class BinnedFlow implements Observable {
    /** Takes the result for one harmonic, with a value for each bin. */
    interface Outlet {
        void accept(Report report, int n, List<Measured> flow);
    }

    private final Layout layout;
    private final List<Integer> harmonics;
    private final @Nullable Binning binning;
    private final Projection projection;
    private final Outlet outlet;

    /** By bin and then harmonic. */
    private final Averages[][] terms;

    private BinnedFlow(
            Layout layout,
            List<Integer> harmonics,
            @Nullable Binning binning,
            Projection projection,
            boolean weighted,
            Outlet outlet) {
        this.layout = layout;
        this.harmonics = harmonics;
        this.binning = binning;
        this.projection = projection;
        this.outlet = outlet;
        terms = new Averages[binning == null ? 1 : binning.edges().ranges()][harmonics.size()];
        for (Averages[] bin : terms) {
            Arrays.setAll(bin, h -> new Averages(layout, projection.dimension(), weighted));
        }
    }

    /** The flow across the gap, in the bins of one column. */
    static BinnedFlow across(Sides sides, Binning binning, RunSettings settings) {
        List<Integer> harmonics = settings.getHarmonics();
        Layout layout = new Layout(binning.field(), old -> AcrossTheGap.fromFitsOfEachSide(old, harmonics.size()));
        Projection projection = new AcrossTheGap(sides);
        return new BinnedFlow(layout, harmonics, binning, projection, settings.getEventWeights(), (report, n, flow) -> {
            report.under("Differential flow").of(n).series(binning.field(), "v_n", binning.axis(), flow);
            if (noneIsKnown(flow)) {
                report.under("Flow")
                        .of(n)
                        .missing(binning.field(), "v_n by " + binning.title(), projection.whyUndefined());
            }
        });
    }

    /** The flow over all particles and in each binning, as named results in a group. */
    static List<Observable> named(
            String title,
            String group,
            Projection projection,
            List<Integer> harmonics,
            List<Binning> binnings,
            boolean weighted) {
        List<Observable> all = new ArrayList<>();
        all.add(new BinnedFlow(new Layout(group), harmonics, null, projection, weighted, (report, n, flow) -> {
            Section section = report.under(title).in(group).of(n);
            if (noneIsKnown(flow)) {
                section.missing("v", "v_n of " + group, projection.whyUndefined());
            } else {
                section.value("v", "v_n", flow.get(0));
            }
        }));
        for (Binning binning : binnings) {
            all.add(new BinnedFlow(
                    new Layout(group + "." + binning.field()),
                    harmonics,
                    binning,
                    projection,
                    weighted,
                    (report, n, flow) ->
                            report.under(title).in(group).of(n).series(binning.field(), "v_n", binning.axis(), flow)));
        }
        return all;
    }

    private static boolean noneIsKnown(List<Measured> flow) {
        return flow.stream().noneMatch(v -> Double.isFinite(v.value()));
    }

    @Override
    public Layout layout() {
        return layout;
    }

    @Override
    public void addProducts(TrackProducts products) {
        harmonics.forEach(
                n -> projection.ownProducts(n).forEach(binning == null ? products::add : products::addBinned));
    }

    @Override
    public void add(AnalysedEvent event, ObservableSums own) {
        double[] sums = own.only();
        Slots bins = binning == null ? Slots.ONE : binning.slots();
        for (int h = 0; h < harmonics.size(); h++) {
            double[][] rows = projection.terms(event, harmonics.get(h), bins);
            for (int bin = 0; bin < rows.length; bin++) {
                terms[bin][h].add(sums, event.weight, rows[bin]);
            }
        }
    }

    @Override
    public void report(ObservableSums own, Report report) {
        for (int h = 0; h < harmonics.size(); h++) {
            List<Measured> flow = new ArrayList<>();
            for (Averages[] bin : terms) {
                Means means = bin[h].means(own.only());
                flow.add(projection.flow(means, harmonics.get(h)));
                if (binning != null
                        && report.wholeRun
                        && projection instanceof AcrossTheGap
                        && means.terms().get(1).value() == 0) {
                    report.warn(
                            "A bin of the differential flow has no particle outside the gap, and so no value. Change the bins, or --eta-gap.");
                }
            }
            outlet.accept(report, harmonics.get(h), flow);
        }
    }
}
