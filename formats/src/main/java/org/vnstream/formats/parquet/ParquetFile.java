package org.vnstream.formats.parquet;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SchemaElement;
import org.vnstream.formats.binary.FileBytes;
import org.vnstream.formats.binary.FileFault;
import org.vnstream.formats.binary.Leaf;
import org.vnstream.formats.binary.PageBudget;
import org.vnstream.formats.binary.Tree;
import org.vnstream.formats.columns.Field;
import org.vnstream.formats.columns.Unit;

/** Finds the columns of a Parquet file in its footer. */
public final class ParquetFile {
    /** How such a file starts and ends. */
    public static final String MAGIC = "PAR1";

    private static final int TAIL = 8;
    private static final int MAX_DEPTH = 64;

    /** About how many times its bytes a footer takes as objects, in units of the limit on a record. */
    private static final int FOOTER_GROWTH = 4;

    private final FileBytes file;
    private final List<RowGroup> groups;
    private final Iterator<SchemaElement> elements;
    private final PageBudget budget = new PageBudget("write the file with smaller pages, as pyarrow does by default");
    private final List<Leaf> leaves = new ArrayList<>();

    /**
     * The way from the top of the schema to one of its nodes.
     *
     * @param lists the repeated nodes on it
     * @param defined the nodes on it that may be missing, which is the level of a value that is there
     * @param inList that level at the last repeated node. A value below it stands for a list without items
     */
    record Way(String name, int depth, int lists, int defined, int inList) {
        Way to(SchemaElement node, boolean named) {
            boolean repeated = node.repetition_type == FieldRepetitionType.REPEATED;
            int level = defined + (repeated || node.repetition_type == FieldRepetitionType.OPTIONAL ? 1 : 0);
            String own = named ? node.name : "";
            return new Way(
                    name.isEmpty() || own.isEmpty() ? name + own : name + "." + own,
                    depth + 1,
                    lists + (repeated ? 1 : 0),
                    level,
                    repeated ? level : inList);
        }
    }

    private ParquetFile(FileBytes file, FileMetaData footer) {
        this.file = file;
        groups = footer.row_groups;
        elements = footer.schema.iterator();
    }

    /** Reads the footer, and no page yet. */
    public static Tree read(FileBytes file) {
        FileMetaData footer = footer(file);
        long rows = 0;
        for (RowGroup group : footer.row_groups) {
            rows += group.num_rows;
            if (group.num_rows < 0 || rows < 0) {
                throw new FileFault("its footer is corrupt: a group has a negative number of rows");
            }
        }
        if (rows != footer.num_rows && footer.num_rows != 0) {
            throw new FileFault("its footer is corrupt: it has " + footer.num_rows + " rows, and its groups " + rows);
        }
        ParquetFile columns = new ParquetFile(file, footer);
        columns.addChildren(columns.next(), new Way("", 0, 0, 0, 0), true);
        return new Tree(Tree.Kind.PARQUET, "", rows, List.copyOf(columns.leaves), List.of());
    }

    private static FileMetaData footer(FileBytes file) {
        long end = file.size() - TAIL;
        byte[] tail = end < MAGIC.length() ? new byte[TAIL] : file.read(end, TAIL);
        int length = ByteBuffer.wrap(tail).order(ByteOrder.LITTLE_ENDIAN).getInt();
        if (!new String(tail, StandardCharsets.ISO_8859_1).endsWith(MAGIC)) {
            throw new FileFault("the file is cut off or was never closed: it lacks the footer that Parquet writes"
                    + " last, without which no row can be read");
        }
        if (length < 0 || length > end - MAGIC.length()) {
            throw new FileFault("its footer is corrupt: it claims " + length + " bytes");
        }
        PageBudget.forRecord((long) FOOTER_GROWTH * length);
        FileMetaData footer = new FileMetaData();
        if (Thrift.read(footer, file.read(end - length, length)) < 0) {
            throw new FileFault("its footer is corrupt");
        }
        return footer;
    }

    private SchemaElement next() {
        if (!elements.hasNext()) {
            throw new FileFault("its footer is corrupt: the list of columns ends too soon");
        }
        return elements.next();
    }

    /**
     * A list is a group, a repeated node in it, and as a rule the item in that. Only the first has a name that means
     * anything. In the older forms the repeated node is itself the item.
     */
    private void addChildren(SchemaElement group, Way way, boolean named) {
        if (way.depth > MAX_DEPTH) {
            throw new FileFault("columns are nested deeper than the limit of " + MAX_DEPTH);
        }
        boolean list = group.converted_type == ConvertedType.LIST
                || (group.logicalType != null && group.logicalType.isSetLIST());
        for (int i = 0; i < group.num_children; i++) {
            SchemaElement node = next();
            Way further = way.to(node, named && !list);
            if (node.num_children == 0 && node.type != null) {
                leaves.add(leaf(node, further));
            } else {
                boolean wrapsItem = list
                        && node.num_children == 1
                        && !node.name.equals("array")
                        && !node.name.equals(group.name + "_tuple");
                addChildren(node, further, !wrapsItem);
            }
        }
    }

    private Leaf leaf(SchemaElement node, Way way) {
        ValueType type = ValueType.of(node);
        if (type == null) {
            return Leaf.unread(way.name, "bytes");
        }
        if (way.lists > (type.isText() ? 0 : 1)) {
            return Leaf.unread(way.name, "lists of ".repeat(way.lists) + type.name());
        }
        int column = leaves.size();
        Leaf leaf = Leaf.of(
                way.name,
                type.name(),
                way.lists == 0 ? List.of() : List.of(Field.VARIABLE),
                () -> new ColumnValues(groups, group -> new Pages(file, budget, group, column, node, way), type, way));
        return type.isTime() ? new Leaf(leaf.field().alwaysIn(Unit.MILLISECOND), leaf.readers()) : leaf;
    }
}
