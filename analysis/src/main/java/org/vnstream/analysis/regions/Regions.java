package org.vnstream.analysis.regions;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.vnstream.analysis.columns.Columns;
import org.vnstream.analysis.columns.Divisions;
import org.vnstream.analysis.columns.Divisions.Quantity;
import org.vnstream.analysis.columns.Edges;
import org.vnstream.analysis.columns.RequiredColumns;
import org.vnstream.analysis.columns.RequiredColumns.Column;
import org.vnstream.analysis.selection.Selection;
import org.vnstream.avro.RegionSpec;
import org.vnstream.avro.RunSettings;
import org.vnstream.schemas.VnstreamException;

/** All the ways in which a run's settings divide the particles of an event. */
public final class Regions {

    /** No regions and no bins, for a run that does not divide its particles. */
    public static final Regions NONE = new Regions();

    static final int MAX_REGIONS = 32;

    private final Map<String, Region> byName = new LinkedHashMap<>();
    private final List<Binning> binnings = new ArrayList<>();
    private final @Nullable Sides sides;

    private Regions() {
        sides = null;
    }

    /** Notes the columns that they need. Throws a {@link VnstreamException} if a setting is invalid. */
    public Regions(RunSettings settings, Selection selection, RequiredColumns required) {
        List<RegionSpec> specs = Objects.requireNonNullElse(settings.getRegions(), List.of());
        if (specs.size() > MAX_REGIONS) {
            throw new VnstreamException("a run can have at most " + MAX_REGIONS + " regions, not " + specs.size());
        }
        for (RegionSpec spec : specs) {
            if (byName.put(spec.getName(), Region.of(spec, 1L << byName.size(), selection, required)) != null) {
                throw new VnstreamException("--region " + spec.getName() + " is given twice");
            }
        }
        sides = Sides.of(settings, selection, required);
        if (!settings.getPtBins().isEmpty()) {
            addBins("byPt", "pt (GeV)", "--pt-bins", settings.getPtBins(), Quantity.PT);
            required.add(true, "--pt-bins", Column.PT);
        }
        if (!settings.getEtaBins().isEmpty()) {
            addBins("byEta", "eta", "--eta-bins", settings.getEtaBins(), Quantity.ETA);
            required.add(true, "--eta-bins", Column.ETA);
        }
        if (settings.getRapidityBins() != null) {
            if (!Sides.binsHaveOtherUse(settings)) {
                throw new VnstreamException("--y-bins needs --measure, --plane or a --correlator with @y");
            }
            addBins("byY", "y", "--y-bins", settings.getRapidityBins(), Quantity.RAPIDITY);
            required.add(true, "--y-bins", Column.PT, Column.ETA, Column.PID);
        }
    }

    private void addBins(String field, String title, String option, List<Double> given, Quantity quantity) {
        Edges edges = new Edges(option, given, Binning.MAX_BINS);
        binnings.add(new Binning(field, title, edges, quantity, new Slots(1 + binnings.size(), edges.ranges())));
    }

    /** The region of a name. If there is none, the error names {@code option} as the one that asked for it. */
    public Region named(String name, String option) {
        return find(name)
                .orElseThrow(() -> new VnstreamException(
                        option + " names a region that no --region defines. The regions are " + byName.keySet()));
    }

    /** "all" is {@link Region#ALL}, unless the run defines a region of that name. */
    public Optional<Region> find(String name) {
        return Optional.ofNullable(byName.getOrDefault(name, name.equals(Region.ALL.name()) ? Region.ALL : null));
    }

    /** The regions that the settings define. */
    public List<Region> defined() {
        return List.copyOf(byName.values());
    }

    public @Nullable Sides sides() {
        return sides;
    }

    public List<Binning> binnings() {
        return binnings;
    }

    /** The binning whose result has this name in JSON, if the run has one. */
    public Optional<Binning> binning(String field) {
        return binnings.stream()
                .filter(binning -> binning.field().equals(field))
                .findFirst();
    }

    /** Adds every edge on whose two sides {@link #holding} or {@link #bins} may differ, but for that of the charge at 0. */
    public void divide(Divisions divisions) {
        all().forEach(region -> region.divide(divisions));
        binnings.forEach(
                binning -> divisions.add(binning.quantity(), binning.edges().rounded()));
        divisions.add(Quantity.ETA, 0);
        if (divisions.steps(Quantity.RAPIDITY).size() > 0) {
            // A track without a known mass has the rapidity NaN. Only that counts as beyond this edge, so it gets a
            // tile of its own.
            divisions.add(Quantity.RAPIDITY, Float.POSITIVE_INFINITY);
        }
    }

    /** The bits of the regions that hold a track. One in a reference region is in no other kind. */
    public long holding(Columns columns, int row) {
        List<Region> holding =
                all().filter(region -> region.holds(columns, row)).toList();
        boolean isReference = holding.stream().anyMatch(Region::isReference);
        return holding.stream()
                .filter(region -> region.isReference() == isReference)
                .mapToLong(Region::bits)
                .reduce(isReference ? 0 : Region.ALL.bits(), (a, b) -> a | b);
    }

    /** A track's bin, or −1, by the index of the {@link Slots}. */
    public int[] bins(Columns columns, int row) {
        int[] bins = new int[1 + binnings.size()];
        bins[Slots.SIGNS.index()] =
                (Columns.at(columns.eta, row) >= 0 ? 1 : 0) + (Columns.at(columns.charge, row) > 0 ? 2 : 0);
        for (Binning binning : binnings) {
            bins[binning.slots().index()] = binning.edges().find(columns.of(binning.quantity())[row]);
        }
        return bins;
    }

    private Stream<Region> all() {
        return Stream.concat(
                byName.values().stream(), sides == null ? Stream.of() : Stream.of(sides.backward(), sides.forward()));
    }
}
