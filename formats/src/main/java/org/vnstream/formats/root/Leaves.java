package org.vnstream.formats.root;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.vnstream.formats.binary.FileFault;
import org.vnstream.formats.binary.Leaf;
import org.vnstream.formats.columns.Field;

/** Works out the name, type and shape of each leaf of a tree. */
final class Leaves {
    private static final Pattern DIMENSION = Pattern.compile("\\[(\\d{1,9})]");
    private static final Pattern VECTOR =
            Pattern.compile("(?:std::|ROOT::(?:VecOps::)?)?(?:vector|RVec)<([^<>,]+)(,.*)?>");

    /** ROOT adds these to the code of a type, for an array of fixed length and for a pointer to one with a counter. */
    private static final int ARRAY = 20;

    private static final int POINTER = 40;

    private final Storage storage;
    private final Supplier<Members> members;
    private final boolean filled;
    private final List<BranchLeaf> leaves = new ArrayList<>();
    private final Set<String> names = new HashSet<>();
    private final IdentityHashMap<Branch.LeafRecord, BranchLeaf> byRecord = new IdentityHashMap<>();
    private final IdentityHashMap<Branch, Branch> visited = new IdentityHashMap<>();

    /** {@code filled} says that the tree has entries. */
    Leaves(Storage storage, Supplier<Members> members, boolean filled) {
        this.filled = filled;
        this.storage = storage;
        this.members = members;
    }

    List<Leaf> of(List<Branch> branches) {
        branches.forEach(branch -> add(branch, "", 0));
        byRecord.forEach((record, leaf) -> leaf.countBy(byRecord.get(record.counter())));
        return leaves.stream().flatMap(leaf -> leaf.columns().stream()).toList();
    }

    private void add(Branch branch, String parent, int depth) {
        if (visited.put(branch, branch) != null || depth > Catalogue.MAX_DEPTH) {
            throw new FileFault("branch " + branch.name() + " is there twice, or nested too deeply");
        }
        String own = bare(branch.name());
        // The members of two split objects have the same names unless the objects' names end in a dot.
        String name = names.contains(own) && !parent.isEmpty() ? parent + "." + own : own;
        Branch.Element element = branch.element();
        boolean counts = element != null && (element.kind() == 3 || element.kind() == 4);
        if (branch.branches().isEmpty() || counts || element == null) {
            List<BranchLeaf> siblings = new ArrayList<>();
            for (Branch.LeafRecord record : branch.leaves()) {
                String full = branch.leaves().size() == 1 ? name : name + "." + bare(record.name());
                BranchLeaf leaf = element == null || !record.type().equals("TLeafElement")
                        ? leaf(
                                full,
                                branch,
                                record,
                                Encoding.typeOfLeaf(record),
                                record.title(),
                                BranchLeaf.Prefix.NONE,
                                siblings)
                        : counts ? count(full, branch, siblings) : member(full, branch, record, element, siblings);
                siblings.add(leaf);
                byRecord.put(record, leaf);
                names.add(full);
            }
            leaves.addAll(siblings);
        }
        String top = parent.isEmpty() ? own : parent;
        branch.branches().forEach(child -> add(child, top, depth + 1));
    }

    private static String bare(String name) {
        int end = name.indexOf('[');
        String bare = end < 0 ? name : name.substring(0, end);
        return bare.endsWith(".") ? bare.substring(0, bare.length() - 1) : bare;
    }

    private BranchLeaf count(String name, Branch branch, List<BranchLeaf> siblings) {
        Branch.LeafRecord one = new Branch.LeafRecord("", name, "", 1, false, null);
        return leaf(name, branch, one, "Int_t", "", BranchLeaf.Prefix.NONE, siblings);
    }

    private BranchLeaf member(
            String name, Branch branch, Branch.LeafRecord record, Branch.Element part, List<BranchLeaf> siblings) {
        boolean inCollection = part.kind() == 31 || part.kind() == 41;
        String type = part.member() < 0 ? part.owner() : Encoding.typeOfCode(part.code());
        String comment = "";
        if (part.member() >= 0 && (type.isEmpty() || type.equals("Double32_t") || type.equals("Float16_t"))) {
            Members.Member member =
                    members.get().find(part.owner(), part.version(), name.substring(name.lastIndexOf('.') + 1));
            if (member == null) {
                return new BranchLeaf(name, type.isEmpty() ? "object" : type + " of a lost class", List.of(), null);
            }
            if (type.isEmpty() && !VECTOR.matcher(member.type()).matches()) {
                return new BranchLeaf(name, member.type(), List.of(), null);
            }
            type = type.isEmpty() ? member.type() : type;
            comment = member.comment();
        }
        Matcher vector = VECTOR.matcher(type);
        boolean pointer = part.member() >= 0 && part.code() > POINTER && part.code() < POINTER + ARRAY;
        if (inCollection && (pointer || vector.matches())) {
            return new BranchLeaf(name, "lists of " + type, List.of(), null);
        }
        if (vector.matches() && vector.group(1).strip().equals(LorentzVectors.TYPE) && record.length() == 1) {
            Encoding bytes = new Encoding(LorentzVectors.TYPE, Encoding.Kind.UNSIGNED, 1, 0, 0);
            return new BranchLeaf(
                    name,
                    LorentzVectors.TYPE,
                    List.of(Field.VARIABLE),
                    new BranchLeaf.Place(storage, branch, bytes, BranchLeaf.Prefix.NONE, 1, siblings));
        }
        if (vector.matches() && Encoding.of(vector.group(1).strip(), "") != null && record.length() == 1) {
            return leaf(name, branch, record, vector.group(1).strip(), "", BranchLeaf.Prefix.VECTOR, siblings);
        }
        return leaf(
                name,
                branch,
                record,
                type,
                comment,
                pointer ? BranchLeaf.Prefix.POINTER : BranchLeaf.Prefix.NONE,
                siblings);
    }

    private BranchLeaf leaf(
            String name,
            Branch branch,
            Branch.LeafRecord record,
            String type,
            String comment,
            BranchLeaf.Prefix prefix,
            List<BranchLeaf> siblings) {
        Encoding encoding = Encoding.of(type, comment);
        if (encoding == null || !branch.file().isEmpty()) {
            return new BranchLeaf(name, encoding == null ? type : "baskets in " + branch.file(), List.of(), null);
        }
        if (filled && branch.baskets().isEmpty()) {
            return new BranchLeaf(name, encoding.name() + " that was never filled", List.of(), null);
        }
        List<Integer> dimensions = new ArrayList<>();
        Branch.Element element = branch.element();
        if (record.counter() != null
                || prefix != BranchLeaf.Prefix.NONE
                || (element != null && (element.kind() == 31 || element.kind() == 41))) {
            dimensions.add(Field.VARIABLE);
        }
        List<Integer> fixed = fixed(record.title(), record.length());
        fixed = fixed.isEmpty() ? fixed(branch.name(), record.length()) : fixed;
        dimensions.addAll(fixed.isEmpty() && record.length() > 1 ? List.of(record.length()) : fixed);
        return new BranchLeaf(
                name,
                encoding.name(),
                dimensions,
                new BranchLeaf.Place(storage, branch, encoding, prefix, record.length(), siblings));
    }

    /** The dimensions that a name spells out, if they make up the length. */
    private static List<Integer> fixed(String name, int length) {
        List<Integer> dimensions = DIMENSION
                .matcher(name)
                .results()
                .map(match -> Integer.valueOf(match.group(1)))
                .toList();
        return dimensions.stream().mapToDouble(size -> size).reduce(1, (a, b) -> a * b) == length
                ? dimensions
                : List.of();
    }
}
