package org.vnstream.formats.root;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.vnstream.formats.binary.FileFault;

/**
 * Reads the record of a TTree. It goes by the versions of ROOT's own classes and not by the file's StreamerInfo, which is
 * the first thing that a cut-off file loses.
 */
final class TreeRecord {
    private final Bytes in;
    private final Pointers pointers;
    private final long entries;
    private final List<Branch> branches;
    private final List<String> index;

    private record Index(List<String> expressions) {}

    TreeRecord(Key key, byte[] content) {
        in = new Bytes(content);
        pointers = new Pointers(in, key, this::object);
        if (!key.type().equals("TTree")) {
            in.header(); // a TNtuple starts with its tree
        }
        Bytes.Header header = in.header();
        int version = header.version();
        if (version != 5 && (version < 16 || version > 20)) {
            throw new FileFault("TTree version " + version + " is not read. ROOT's hadd -O rewrites a file");
        }
        in.named();
        for (int i = 0; i < 3; i++) {
            in.skipObject(); // line, fill and marker
        }
        entries = version == 5 ? (long) Double.longBitsToDouble(in.int64()) : in.int64();
        if (entries < 0) {
            throw new FileFault("it has a negative number of entries");
        }
        skipSettings(version);
        branches = pointers.present(Branch.class);
        index = version == 5 || in.position() == header.end() ? List.of() : readIndex();
    }

    private List<String> readIndex() {
        in.skipObject(); // leaves
        pointers.next(); // aliases
        in.skip(8L * in.int32()); // two arrays, of an index that ROOT no longer builds
        in.skip(4L * in.int32());
        return pointers.next() instanceof Index found ? found.expressions : List.of();
    }

    /**
     * Reads the expressions of a TTreeIndex. Its table is passed over, since the friend's own branches have the same
     * values and are never out of date.
     */
    private Index treeIndex() {
        in.header();
        in.skipObject(); // its name
        return new Index(Stream.of(in.string().strip(), in.string().strip())
                .filter(expression -> !expression.equals("0"))
                .toList());
    }

    /** What {@code BuildIndex} was given. */
    List<String> index() {
        return index;
    }

    private void skipSettings(int version) {
        if (version == 5) {
            in.skip(3 * 8 + 7 * 4);
            return;
        }
        in.skip((version >= 18 ? 5 : 4) * 8L + (version >= 17 ? 4 : 3) * 4L);
        int clusters = version >= 19 ? in.int32() : 0;
        in.skip((version >= 18 ? 6 : 5) * 8L);
        if (version >= 19) {
            numbers(clusters, 8);
            numbers(clusters, 8);
        }
        if (version >= 20) {
            in.skipObject(); // IO features
        }
    }

    long entries() {
        return entries;
    }

    List<Branch> branches() {
        return branches;
    }

    private @Nullable Object object(String type) {
        return switch (type) {
            case "TBranch" -> branch();
            case "TBranchElement" -> element();
            case "TBranchObject", "TBranchSTL" -> {
                in.header();
                yield branch();
            }
            case "TTreeIndex" -> treeIndex();
            case "TBasket" -> Basket.readKept(in);
            default -> type.startsWith("TLeaf") ? leaf(type) : null;
        };
    }

    private Branch branch() {
        Bytes.Header header = in.header();
        int version = header.version();
        if (version < 8 || version > 13) {
            throw new FileFault("TBranch version " + version + " is not read");
        }
        String name = in.named().name();
        in.skipObject(); // fill
        in.skip(12);
        int written = in.int32();
        in.skip(version >= 10 ? 8 : 4);
        if (version >= 13) {
            in.skipObject(); // IO features
        }
        in.skip(4);
        int room = in.int32();
        in.skip(4 + (version >= 11 ? 4 : 3) * 8L);
        if (written < 0 || written > room) {
            throw new FileFault("branch " + name + " has more baskets than room for them");
        }
        List<Branch> children = pointers.present(Branch.class);
        List<Branch.LeafRecord> leaves = pointers.present(Branch.LeafRecord.class);
        List<@Nullable Basket> kept = pointers.array(Basket.class);
        int width = version >= 10 ? 8 : 4;
        BasketIndex baskets =
                new BasketIndex(written, numbers(room, 4), numbers(room, width), numbers(room, width), kept);
        String file = in.string();
        in.leave(header);
        return new Branch(name, children, leaves, baskets, file, null);
    }

    /** An array after a byte that says whether it is there. In old files 2 says that it has 64 bits. */
    private BasketIndex.Numbers numbers(int count, int usualWidth) {
        int mark = in.int8();
        int width = mark == 2 ? 8 : usualWidth;
        return new BasketIndex.Numbers(in.slice(mark == 0 ? 0 : (long) count * width), width);
    }

    private Branch element() {
        int version = in.header().version();
        Branch branch = branch();
        String owner = in.string();
        if (version > 1) {
            in.string(); // parent
            in.string(); // class of the collection's objects
            in.skip(4); // checksum
        }
        return branch.with(
                new Branch.Element(owner, version >= 10 ? in.int16() : in.int32(), in.int32(), in.int32(), in.int32()));
    }

    private Branch.LeafRecord leaf(String type) {
        if (!type.equals("TLeaf")) {
            in.header();
        }
        in.header();
        Bytes.Named named = in.named();
        int length = in.int32();
        in.skip(9);
        boolean unsigned = in.int8() != 0;
        Branch.LeafRecord counter = pointers.next() instanceof Branch.LeafRecord leaf ? leaf : null;
        return new Branch.LeafRecord(type, named.name(), named.title(), Math.max(1, length), unsigned, counter);
    }
}
