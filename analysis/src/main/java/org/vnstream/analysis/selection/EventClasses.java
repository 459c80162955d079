package org.vnstream.analysis.selection;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.vnstream.analysis.columns.Edges;
import org.vnstream.analysis.columns.RequiredColumns;
import org.vnstream.analysis.columns.RequiredColumns.Column;
import org.vnstream.avro.ClassSpec;
import org.vnstream.avro.ClassVariable;
import org.vnstream.avro.Event;

/** Sorts events by multiplicity, centrality or impact parameter. Class 0 is "all". */
public final class EventClasses {
    private static final int MAX_CLASSES = 20;

    private final ClassVariable variable;
    private final @Nullable Edges edges;
    private final List<String> names;

    public EventClasses(@Nullable ClassSpec spec, RequiredColumns required) {
        variable = spec == null ? ClassVariable.MULTIPLICITY : spec.getVariable();
        edges = spec == null ? null : new Edges("--classes", spec.getEdges(), MAX_CLASSES);
        List<String> all = new ArrayList<>(List.of("all"));
        for (int i = 0; edges != null && i < edges.ranges(); i++) {
            all.add(edges.name(i));
        }
        names = List.copyOf(all);
        required.add(variable == ClassVariable.CENTRALITY, "--classes", Column.CENTRALITY);
        required.add(variable == ClassVariable.IMPACT, "--classes", Column.IMPACT);
    }

    public List<String> names() {
        return names;
    }

    public int indexOf(Event event, int multiplicity) {
        Double value = edges == null ? null : value(event, multiplicity);
        return edges == null || value == null ? 0 : 1 + edges.find(value.floatValue());
    }

    private @Nullable Double value(Event event, int multiplicity) {
        return switch (variable) {
            case MULTIPLICITY -> Double.valueOf(multiplicity);
            case CENTRALITY -> event.getCentrality();
            case IMPACT -> event.getImpactParameter();
        };
    }
}
