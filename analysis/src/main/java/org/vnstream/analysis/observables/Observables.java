package org.vnstream.analysis.observables;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.vnstream.analysis.correlators.TupleSums;
import org.vnstream.analysis.event.EventAnalysis;
import org.vnstream.analysis.regions.Binning;
import org.vnstream.analysis.regions.Region;
import org.vnstream.analysis.regions.Regions;
import org.vnstream.analysis.regions.Sides;
import org.vnstream.avro.MeasureSpec;
import org.vnstream.avro.RunSettings;
import org.vnstream.estimator.Hypothesis;
import org.vnstream.schemas.VnstreamException;

/** The list of what is built in for a run to measure. An observable may read what those before it have reported. */
public final class Observables {
    private final List<Observable> all = new ArrayList<>();
    private final RunSettings settings;
    private final Regions regions;
    private final List<Integer> harmonics;
    private final boolean weighted;

    private Observables(EventAnalysis analysis) {
        settings = analysis.settings;
        regions = analysis.regions;
        harmonics = settings.getHarmonics();
        weighted = settings.getEventWeights();
    }

    public static List<Observable> of(EventAnalysis analysis) {
        Observables list = new Observables(analysis);
        list.addFits();
        list.addCumulants(analysis.tuples);
        list.addSides();
        list.addMeasurements();
        list.addSignedFlow();
        list.all.add(new PhiOccupancy());
        list.all.add(new EtaPhiMap());
        list.all.add(new MeanVectors(list.harmonics));
        list.regions.defined().stream()
                .filter(Region::isReference)
                .forEach(region -> list.all.add(new ReferenceVectors(region, list.harmonics)));
        analysis.unfitted().forEach(n -> list.all.add(new UnfittedHarmonic(n)));
        list.all.add(new UnusedTracks());
        return list.all;
    }

    private void addFits() {
        harmonics.forEach(n -> all.add(new FlowMoments(n, harmonics.indexOf(n), weighted)));
        all.add(new TestMoments(Hypothesis.ISOTROPY, 2 * harmonics.size()));
        all.add(new TestMoments(Hypothesis.TRUTH, 2 * harmonics.size()));
        if (!settings.getNullFlow().isEmpty()) {
            all.add(new TestMoments(Hypothesis.REFERENCE, harmonics.size()));
        }
        all.add(new Products(settings));
        if (settings.getUnfold()) {
            harmonics.forEach(n -> all.add(new TrueDistribution(n, weighted)));
        }
    }

    private void addCumulants(TupleSums tuples) {
        harmonics.forEach(n -> all.add(new Cumulants(n, tuples, weighted)));
        if (settings.getSymmetricCumulants()) {
            all.add(new SymmetricCumulant(3, 2, tuples, weighted));
            all.add(new SymmetricCumulant(4, 2, tuples, weighted));
        }
    }

    private void addSides() {
        Optional<Binning> byPt = regions.binning("byPt");
        if (settings.getFactorisation() && byPt.isEmpty()) {
            throw new VnstreamException("--factorisation needs --pt-bins");
        }
        Sides sides = regions.sides();
        if (sides == null) {
            return;
        }
        all.add(new SkippedSubevents(sides));
        harmonics.forEach(n -> all.add(new SideComparison(n, sides, weighted)));
        if (settings.getEtaGap() != null) {
            harmonics.forEach(n -> all.add(new SubeventFlow(n, sides, weighted)));
            if (harmonics.contains(2) && harmonics.contains(4)) {
                all.add(new PlaneCorrelation(sides, weighted));
            }
        }
        byPt.ifPresent(bins -> all.add(BinnedFlow.across(sides, bins, settings)));
        regions.binning("byEta").ifPresent(bins -> all.add(BinnedFlow.across(sides, bins, settings)));
        if (settings.getFactorisation()) {
            harmonics.forEach(n -> all.add(new Factorisation(n, sides, byPt.orElseThrow(), weighted)));
        }
    }

    private void addMeasurements() {
        Set<String> measured = new HashSet<>();
        for (MeasureSpec spec : Objects.requireNonNullElse(settings.getMeasures(), List.<MeasureSpec>of())) {
            String name = spec.getRegion();
            ThreeSubevents method = new ThreeSubevents(
                    regions.named(name, "--measure"),
                    regions.named(spec.getReference(), "--measure"),
                    regions.named(spec.getThird(), "--measure"));
            if (!measured.add(name)) {
                throw new VnstreamException(
                        "--measure " + name + " is given twice: define the region again under another name");
            }
            if (Stream.of(name, spec.getReference(), spec.getThird()).distinct().count() < 3) {
                throw new VnstreamException("--measure " + name + " needs three different regions");
            }
            all.addAll(BinnedFlow.named(
                    "Flow of the region " + name + " against " + spec.getReference(),
                    "regions." + name,
                    method,
                    harmonics,
                    regions.binnings(),
                    weighted));
        }
    }

    private void addSignedFlow() {
        List<String> plane = settings.getPlane();
        if (plane == null) {
            return;
        }
        if (plane.isEmpty()) {
            List<Integer> orders = Stream.concat(Stream.of(1, 2), harmonics.stream())
                    .distinct()
                    .toList();
            all.addAll(BinnedFlow.named(
                    "Signed flow about the reaction plane",
                    "signed",
                    new KnownPlane(),
                    orders,
                    regions.binnings(),
                    weighted));
            return;
        }
        List<Region> two =
                plane.stream().map(name -> regions.named(name, "--plane")).toList();
        if (two.size() != 2 || two.get(0).overlaps(two.get(1))) {
            throw new VnstreamException("--plane needs known, or two regions that no particle can be in both of");
        }
        FirstOrderPlane method = new FirstOrderPlane(two.get(0), two.get(1));
        all.add(new PlaneResolution(method, weighted));
        all.addAll(BinnedFlow.named(
                "Signed flow about the first-order plane",
                "signed",
                method,
                List.of(1, 2),
                regions.binnings(),
                weighted));
    }
}
