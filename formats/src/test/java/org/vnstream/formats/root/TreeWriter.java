package org.vnstream.formats.root;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Writes a TTree of version 20, basket by basket. Baskets that are not full are saved inside the tree's record. */
public final class TreeWriter {
    private static final int BASKET_HEADER = 19;
    private static final Pattern LEAF = Pattern.compile("(\\w+)(?:\\[([a-zA-Z_]\\w*)])?(?:\\[(\\d+)])?/(\\w)(.*)");
    private static final Map<String, String> LEAF_CLASSES = Map.of(
            "F", "TLeafF", "D", "TLeafD", "I", "TLeafI", "B", "TLeafB", "O", "TLeafO", "l", "TLeafL", "d", "TLeafD32");

    private final RootWriter file;
    private final String path;
    private final int basketEntries;
    private final List<Part> parts = new ArrayList<>();
    private final List<Part> top = new ArrayList<>();
    private final Map<String, Spec> specs = new HashMap<>();
    private boolean offsets = true;
    private long entries;

    /** A leaf as ROOT's leaf lists spell it: name[counter][length]/type, and for d a range. */
    private record Spec(String title, String name, String counter, int length, String type) {}

    /** One branch. */
    private static final class Part {
        String name = "";
        Branch.Element element;
        final List<Spec> leaves = new ArrayList<>();
        final List<Part> children = new ArrayList<>();
        final List<RootWriter.Written> baskets = new ArrayList<>();
        final List<Integer> starts = new ArrayList<>();
        Out data = new Out(0);

        boolean isVector() {
            return element != null && element.owner().startsWith("vector");
        }
    }

    TreeWriter(RootWriter file, String path, int basketEntries) {
        this.file = file;
        this.path = path;
        this.basketEntries = basketEntries;
    }

    /** Leaves the offsets out of the baskets of arrays that have a counter. */
    public TreeWriter withoutOffsets() {
        offsets = false;
        return this;
    }

    /** A branch for each leaf, named after it. */
    public TreeWriter branches(String... leaves) {
        Stream.of(leaves).forEach(leaf -> leafList(leaf.split("[\\[/]", -1)[0], leaf));
        return this;
    }

    /** One branch with leaves such as "x/F:y/F". */
    public TreeWriter leafList(String name, String leaves) {
        top.add(part(name, leaves, null));
        return this;
    }

    /** A std::vector of floats for each name. */
    public TreeWriter vectors(String... names) {
        Stream.of(names)
                .forEach(name -> top.add(part(name, name + "/F", new Branch.Element("vector<float>", 6, -1, 0, -1))));
        return this;
    }

    /** A split TClonesArray: its count, and a float member of each track that is an array of this length. */
    public TreeWriter clones(String name, String member, int length) {
        Part count = part(name, name + "_/I", new Branch.Element("TClonesArray", 4, 0, 3, -1));
        count.children.add(part(
                "%s.%s[%d]".formatted(name, member, length),
                "%s[%s_][%d]/F".formatted(member, name, length),
                new Branch.Element("Track", 1, 0, 31, 25)));
        top.add(count);
        return this;
    }

    private Part part(String name, String leaves, Branch.Element element) {
        Part part = new Part();
        part.name = name;
        part.element = element;
        for (String title : leaves.split(":", -1)) {
            Matcher leaf = LEAF.matcher(title);
            if (!leaf.matches()) {
                throw new IllegalArgumentException(title);
            }
            Spec spec = new Spec(
                    title,
                    leaf.group(1),
                    leaf.group(2),
                    leaf.group(3) == null ? 1 : Integer.parseInt(leaf.group(3)),
                    leaf.group(4));
            part.leaves.add(spec);
            specs.put(spec.name, spec);
        }
        parts.add(part);
        return part;
    }

    /** Adds an entry: a number or a double[] for each leaf, in their order. A packed leaf takes its stored integer. */
    public TreeWriter fill(Object... values) {
        int next = 0;
        entries++;
        for (Part part : parts) {
            part.starts.add(part.data.size());
            for (Spec leaf : part.leaves) {
                double[] numbers =
                        values[next] instanceof Number one ? new double[] {one.doubleValue()} : (double[]) values[next];
                next++;
                if (part.isVector()) {
                    part.data
                            .ints(Bytes.BYTE_COUNT | (6 + 4 * numbers.length))
                            .number(9, 2)
                            .ints(numbers.length);
                }
                for (double number : numbers) {
                    switch (leaf.type) {
                        case "F" -> part.data.number(Float.floatToIntBits((float) number), 4);
                        case "D" -> part.data.number(Double.doubleToLongBits(number), 8);
                        case "B", "O" -> part.data.number((long) number, 1);
                        default -> part.data.number((long) number, leaf.type.equals("l") ? 8 : 4);
                    }
                }
            }
            if (entries % basketEntries == 0) {
                byte[] header = basketHeader(part, 0);
                part.baskets.add(file.writeBasket(
                        part.name, header, part.data.bytes(offsetTable(part)).toBytes()));
                part.data = new Out(0);
                part.starts.clear();
            }
        }
        return this;
    }

    private int keyLength(Part part) {
        return file.key("TBasket", part.name, BASKET_HEADER).length + BASKET_HEADER;
    }

    private byte[] basketHeader(Part part, int flag) {
        return new Out(0)
                .number(3, 2)
                .ints(32_000, 1000, part.starts.size(), (long) keyLength(part) + part.data.size())
                .number(flag, 1)
                .toBytes();
    }

    private byte[] offsetTable(Part part) {
        Out table = new Out(0);
        if (part.isVector() || (offsets && part.leaves.stream().anyMatch(leaf -> leaf.counter != null))) {
            int keyLength = keyLength(part);
            table.ints(part.starts.size());
            part.starts.forEach(start -> table.ints((long) start + keyLength));
        }
        return table.toBytes();
    }

    /** Writes the tree as it stands, as a new cycle. More entries may follow. */
    public TreeWriter save() {
        String name = RootWriter.own(path);
        Out out = new Out(file.key("TTree", name, 0).length);
        out.object(20, () -> {
            out.named(name, "")
                    .object(2, () -> out.zeros(6))
                    .object(2, () -> out.zeros(4))
                    .object(2, () -> out.zeros(8));
            out.number(entries, 8).zeros(5 * 8 + 5 * 4 + 6 * 8 + 2).object(0, () -> out.zeros(5));
            out.array(top, part -> branch(out, part));
        });
        file.writeTree(path, out.toBytes());
        return this;
    }

    private void branch(Out out, Part part) {
        Branch.Element element = part.element;
        if (element == null) {
            out.pointer("TBranch", part, () -> plainBranch(out, part));
            return;
        }
        out.pointer(
                "TBranchElement",
                part,
                () -> out.object(10, () -> {
                    plainBranch(out, part);
                    out.strings(element.owner(), "", "")
                            .ints(0)
                            .number(element.version(), 2)
                            .ints(element.member(), element.kind(), element.code(), 0, 0, 0);
                }));
    }

    private void plainBranch(Out out, Part part) {
        int written = part.baskets.size();
        out.object(13, () -> {
            out.named(part.name, "")
                    .object(2, () -> out.zeros(4))
                    .ints(0, 32_000, 0, written)
                    .number(entries, 8);
            out.object(0, () -> out.zeros(5))
                    .ints(0, written + 1L, 0)
                    .number(entries, 8)
                    .zeros(24);
            out.array(part.children, child -> branch(out, child))
                    .array(part.leaves, leaf -> leaf(out, leaf, part.element != null));
            out.array(IntStream.rangeClosed(0, written).boxed().toList(), number -> {
                if (number == written && !part.starts.isEmpty()) {
                    out.pointer("TBasket", new Object(), () -> keptBasket(out, part));
                } else {
                    out.ints(0);
                }
            });
            out.number(1, 1);
            part.baskets.forEach(basket -> out.ints(basket.bytes()));
            out.ints(0).number(1, 1);
            IntStream.rangeClosed(0, written).forEach(number -> out.number((long) number * basketEntries, 8));
            out.number(1, 1);
            part.baskets.forEach(basket -> out.number(basket.position(), 8));
            out.zeros(8).strings("");
        });
    }

    private void keptBasket(Out out, Part part) {
        byte[] table = offsetTable(part);
        out.bytes(file.key("TBasket", part.name, BASKET_HEADER)).bytes(basketHeader(part, table.length > 0 ? 11 : 12));
        out.bytes(table).zeros(keyLength(part)).bytes(part.data.toBytes());
    }

    private void leaf(Out out, Spec leaf, boolean ofElement) {
        out.pointer(
                ofElement ? "TLeafElement" : LEAF_CLASSES.get(leaf.type),
                leaf,
                () -> out.object(
                        1,
                        () -> out.object(2, () -> {
                            out.named(leaf.name, leaf.title)
                                    .ints(leaf.length)
                                    .zeros(9)
                                    .number(leaf.type.equals("l") ? 1 : 0, 1);
                            if (leaf.counter == null) {
                                out.ints(0);
                            } else {
                                leaf(out, specs.get(leaf.counter), ofElement);
                            }
                        })));
    }
}
