package org.vnstream.analysis.event;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.vnstream.analysis.columns.Edges;
import org.vnstream.analysis.columns.RequiredColumns;
import org.vnstream.analysis.columns.RequiredColumns.Column;
import org.vnstream.analysis.regions.Region;
import org.vnstream.analysis.regions.Regions;
import org.vnstream.analysis.tiles.Selected;
import org.vnstream.avro.ClassSpec;
import org.vnstream.avro.ClassVariable;
import org.vnstream.avro.Event;
import org.vnstream.avro.RunSettings;
import org.vnstream.schemas.VnstreamException;

/** Sorts events by multiplicity, centrality, impact parameter or trigger. Class 0 is "all". */
public final class EventClasses {
    private static final int MAX_CLASSES = 20;

    private final ClassVariable variable;
    private final @Nullable Edges edges;
    /** The region whose multiplicity sorts the events, if the classes are by multiplicity. */
    private final Region region;

    private final List<String> triggers;
    private final List<String> names;

    EventClasses(RunSettings settings, Regions regions, RequiredColumns required) {
        ClassSpec spec = settings.getClasses();
        triggers = Objects.requireNonNullElse(settings.getTriggerClasses(), List.of());
        if (!triggers.isEmpty()
                && (spec != null
                        || triggers.size() > MAX_CLASSES
                        || Set.copyOf(triggers).size() < triggers.size()
                        || !triggers.stream()
                                .allMatch(name -> name.matches("[^\\p{Cc}]{1,60}") && !name.equals("all")))) {
            throw new VnstreamException("--classes trigger: needs 1 to " + MAX_CLASSES
                    + " different names of up to 60 characters, none of them \"all\", and no ranges beside them");
        }
        required.add(!triggers.isEmpty(), "--classes", Column.TRIGGER);
        variable = spec == null ? ClassVariable.MULTIPLICITY : spec.getVariable();
        region = spec == null || spec.getRegion() == null ? Region.ALL : regions.named(spec.getRegion(), "--classes");
        edges = spec == null ? null : new Edges("--classes", spec.getEdges(), MAX_CLASSES);
        List<String> all = new ArrayList<>(List.of("all"));
        for (int i = 0; edges != null && i < edges.ranges(); i++) {
            all.add(edges.name(i));
        }
        all.addAll(triggers);
        names = List.copyOf(all);
        required.add(variable == ClassVariable.CENTRALITY, "--classes", Column.CENTRALITY);
        required.add(variable == ClassVariable.IMPACT, "--classes", Column.IMPACT);
    }

    public List<String> names() {
        return names;
    }

    int indexOf(Event event, Selected selected) {
        if (!triggers.isEmpty()) {
            return event.getTrigger() == null ? 0 : 1 + triggers.indexOf(event.getTrigger());
        }
        Double value = edges == null ? null : value(event, selected);
        return edges == null || value == null ? 0 : 1 + edges.find(value.floatValue());
    }

    private @Nullable Double value(Event event, Selected selected) {
        return switch (variable) {
            case MULTIPLICITY -> Double.valueOf(selected.count(region));
            case CENTRALITY -> event.getCentrality();
            case IMPACT -> event.getImpactParameter();
        };
    }
}
