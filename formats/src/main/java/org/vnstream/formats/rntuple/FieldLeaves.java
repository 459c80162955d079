package org.vnstream.formats.rntuple;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.vnstream.formats.binary.FileFault;
import org.vnstream.formats.binary.Leaf;
import org.vnstream.formats.binary.LeafReader;
import org.vnstream.formats.columns.Field;
import org.vnstream.formats.columns.Records;

/** Works out the name, type and shape of each field of an RNTuple that has no further fields in it. */
final class FieldLeaves {
    private static final int MAX_DEPTH = 64;

    private final Schema schema;
    private final Clusters clusters;
    private final List<Leaf> leaves = new ArrayList<>();

    /**
     * An array or list on the way to a field.
     *
     * @param offsets empty for an array
     * @param dimension its length, {@link Field#VARIABLE}, or 1 for an optional value
     */
    private record Step(List<Schema.Stored> offsets, boolean optional, int dimension) {}

    FieldLeaves(Schema schema, Clusters clusters) {
        this.schema = schema;
        this.clusters = clusters;
    }

    List<Leaf> all() {
        schema.top().forEach(field -> add(field, field.name(), List.of(), 0));
        return List.copyOf(leaves);
    }

    private void add(Schema.Node field, String name, List<Step> above, int depth) {
        if (depth > MAX_DEPTH) {
            throw new FileFault("fields are nested deeper than the limit of " + MAX_DEPTH);
        }
        boolean list = field.role() == Schema.COLLECTION;
        if (field.role() > Schema.RECORD
                || field.length() == 0
                || field.length() > Records.MAX_VALUES
                || field.columns().stream().anyMatch(column -> column.coding() == null)
                || (list && !areOffsets(field.column(0)))) {
            leaves.add(Leaf.unread(name, field.type()));
            return;
        }
        List<Step> steps = new ArrayList<>(above);
        if (list) {
            boolean optional = field.type().matches("std::(optional|unique_ptr)<.*");
            steps.add(new Step(field.column(0), optional, optional ? 1 : Field.VARIABLE));
        } else if (field.length() > 0) {
            steps.add(new Step(List.of(), false, (int) field.length()));
        }
        for (Schema.Node child : field.children()) {
            // The items of a list, the content of a wrapper and a base class have no names of their own.
            boolean member = field.role() == Schema.RECORD && !child.name().startsWith(":");
            add(child, member ? name + "." + child.name() : name, steps, depth + 1);
        }
        // ROOT's importer of TTrees puts arrays into collections without a name, and shows them again under the old
        // ones.
        boolean shownElsewhere = name.matches("_collection\\d+\\..*") && schema.isProjected(field);
        if (field.role() == Schema.PLAIN && !field.columns().isEmpty() && !shownElsewhere) {
            leaves.add(leaf(field, name, steps));
        }
    }

    private static boolean areOffsets(List<Schema.Stored> column) {
        return !column.isEmpty()
                && column.stream()
                        .allMatch(one -> Objects.requireNonNull(one.coding()).kind() == Coding.Kind.OFFSET);
    }

    private Leaf leaf(Schema.Node field, String name, List<Step> steps) {
        List<Schema.Stored> column = field.column(0);
        String type = Objects.requireNonNull(column.get(0).coding()).name();
        List<Integer> dimensions = steps.stream()
                .filter(step -> !step.optional)
                .map(Step::dimension)
                .toList();
        double size = dimensions.stream().mapToDouble(Math::abs).reduce(1, (a, b) -> a * b);
        if (dimensions.lastIndexOf(Field.VARIABLE) > 0 || size > Records.MAX_VALUES) {
            return Leaf.unread(name, "lists of lists of " + field.type());
        }
        List<Schema.Stored> letters = field.column(1);
        if (letters.isEmpty()) {
            FieldReader.Content content =
                    areOffsets(column) ? FieldReader.Content.LENGTHS : FieldReader.Content.NUMBERS;
            return Leaf.of(name, type, dimensions, () -> reader(steps, column, content));
        }
        if (!dimensions.isEmpty() || !areOffsets(column)) {
            return Leaf.unread(name, "lists of " + field.type());
        }
        List<Step> toLetters = new ArrayList<>(steps);
        toLetters.add(new Step(column, false, Field.VARIABLE));
        return Leaf.of(name, Field.TEXT, dimensions, () -> reader(toLetters, letters, FieldReader.Content.TEXT));
    }

    private LeafReader reader(List<Step> steps, List<Schema.Stored> column, FieldReader.Content content) {
        List<FieldReader.Level> levels = new ArrayList<>();
        long inAnEntry = 1;
        for (int i = 0; i < steps.size(); i++) {
            Step step = steps.get(i);
            if (step.offsets.isEmpty()) {
                levels.add(new FieldReader.Level(null, false, step.dimension));
                inAnEntry *= step.dimension;
            } else {
                // A list that is missing is empty.
                long inside = steps.stream()
                        .skip(i)
                        .mapToLong(one -> Math.max(0, one.dimension))
                        .reduce(1, (a, b) -> a * b);
                levels.add(
                        new FieldReader.Level(new Elements(clusters, step.offsets, inAnEntry), step.optional, inside));
                inAnEntry = 0;
            }
        }
        return new FieldReader(clusters, levels, new Elements(clusters, column, inAnEntry), content);
    }
}
