package org.vnstream.analysis.regions;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.vnstream.analysis.columns.Columns;
import org.vnstream.analysis.columns.Edges;
import org.vnstream.analysis.columns.Interval;
import org.vnstream.analysis.columns.RequiredColumns;
import org.vnstream.analysis.columns.RequiredColumns.Column;
import org.vnstream.analysis.selection.Selection;
import org.vnstream.avro.RegionSpec;
import org.vnstream.avro.RunSettings;
import org.vnstream.schemas.VnstreamException;

/** All the ways in which a run's settings divide the particles of an event. */
public final class Regions {

    private static final int MAX_REGIONS = 32;

    private final Map<String, Region> byName = new LinkedHashMap<>();
    private final List<Binning> binnings = new ArrayList<>();
    private final @Nullable Sides sides;

    /** Notes the columns that they need. Throws a {@link VnstreamException} if a setting is invalid. */
    public Regions(RunSettings settings, Selection selection, RequiredColumns required) {
        List<RegionSpec> specs = Objects.requireNonNullElse(settings.getRegions(), List.of());
        if (specs.size() > MAX_REGIONS) {
            throw new VnstreamException("a run can have at most " + MAX_REGIONS + " regions, not " + specs.size());
        }
        for (RegionSpec spec : specs) {
            if (byName.put(spec.getName(), Region.of(spec, selection, required)) != null) {
                throw new VnstreamException("--region " + spec.getName() + " is given twice");
            }
        }
        sides = Sides.of(settings, selection, required);
        if (!settings.getPtBins().isEmpty()) {
            binnings.add(new Binning(
                    "byPt",
                    "pt (GeV)",
                    new Edges("--pt-bins", settings.getPtBins(), Binning.MAX_BINS),
                    columns -> columns.pt));
            required.add(true, "--pt-bins", Column.PT);
        }
        if (!settings.getEtaBins().isEmpty()) {
            binnings.add(new Binning(
                    "byEta",
                    "eta",
                    new Edges("--eta-bins", settings.getEtaBins(), Binning.MAX_BINS),
                    columns -> columns.eta));
            required.add(true, "--eta-bins", Column.ETA);
        }
        if (settings.getRapidityBins() != null) {
            if (settings.getMeasures() == null && settings.getPlane() == null) {
                throw new VnstreamException("--y-bins needs --measure or --plane");
            }
            binnings.add(new Binning(
                    "byY",
                    "y",
                    new Edges("--y-bins", settings.getRapidityBins(), Binning.MAX_BINS),
                    Columns::rapidity));
            required.add(true, "--y-bins", Column.PT, Column.ETA, Column.PID);
        }
    }

    /** {@code option} is the one that names it, for an error. */
    public Region named(String name, String option) {
        Region region = byName.get(name);
        if (region == null) {
            throw new VnstreamException(
                    option + " names a region that no --region defines. The regions are " + byName.keySet());
        }
        return region;
    }

    public @Nullable Sides sides() {
        return sides;
    }

    public List<Binning> binnings() {
        return binnings;
    }

    /** Those of the binnings with this field: one or none. */
    public Optional<Binning> binning(String field) {
        return binnings.stream()
                .filter(binning -> binning.field().equals(field))
                .findFirst();
    }

    public boolean needsRapidity() {
        return binning("byY").isPresent()
                || byName.values().stream().anyMatch(region -> !region.y().equals(Interval.ALL));
    }
}
