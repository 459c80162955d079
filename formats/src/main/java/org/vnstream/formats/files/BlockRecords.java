package org.vnstream.formats.files;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.vnstream.formats.columns.Column;
import org.vnstream.formats.columns.Field;
import org.vnstream.formats.columns.Guess;
import org.vnstream.formats.columns.Records;
import org.vnstream.formats.columns.Unit;
import org.vnstream.formats.columns.Values;
import org.vnstream.formats.files.generator.Block;
import org.vnstream.schemas.VnstreamException;

/** The events of a generator or a recording, as records. */
final class BlockRecords implements Records {
    private final String name;
    private final Supplier<@Nullable Block> blocks;
    private Block block = new Block(0, 0, Map.of(), Map.of());
    private List<String> names = List.of();
    private List<Field> fields = List.of();

    BlockRecords(String name, Supplier<@Nullable Block> blocks) {
        this.name = name;
        this.blocks = blocks;
    }

    @Override
    public boolean areEvents() {
        return true;
    }

    @Override
    public List<Field> fields() {
        return fields;
    }

    @Override
    public boolean next() {
        Block following = blocks.get();
        if (following == null) {
            return false;
        }
        block = following;
        List<String> present = new ArrayList<>(block.lists().keySet());
        present.addAll(block.numbers().keySet());
        if (!present.equals(names)) {
            names = present;
            fields = names.stream().map(this::field).toList();
        }
        return true;
    }

    /** Only vnstream's own names mean anything here, and their units are its own. */
    private Field field(String title) {
        boolean list = block.lists().containsKey(title);
        Column column = Column.titled(title);
        boolean own = column != null
                && column.title().equals(title)
                && column.isOfParticle() == list
                && (!list || block.lists().get(title) != null);
        Unit unit = column == Column.PHI || column == Column.REACTION_PLANE ? Unit.RADIAN : Unit.NONE;
        return new Field(
                title,
                title,
                unit,
                own ? new Guess(Objects.requireNonNull(column), 0, "") : null,
                "number",
                list ? List.of(Field.VARIABLE) : List.of(),
                true);
    }

    @Override
    public void read(int field, Reading reading, Values into) {
        Double number = block.numbers().get(names.get(field));
        if (number != null) {
            into.add(number);
        } else {
            double[] list = Objects.requireNonNull(block.lists().get(names.get(field)));
            int at = into.grow(list.length);
            System.arraycopy(list, 0, into.array(), at, list.length);
        }
    }

    @Override
    public long whole(int field) {
        return Math.round(block.numbers().getOrDefault(names.get(field), 0.0));
    }

    @Override
    public String text(int field) {
        return Long.toString(whole(field));
    }

    @Override
    public long number(boolean whole) {
        return block.number();
    }

    @Override
    public long place() {
        return block.number();
    }

    @Override
    public VnstreamException fault(long place, String cause) {
        return new VnstreamException(name + ", event " + place + ": " + cause);
    }

    @Override
    public String name() {
        return name;
    }
}
