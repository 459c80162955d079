package org.vnstream.formats.root;

import java.util.List;
import java.util.stream.IntStream;
import org.vnstream.formats.binary.FileFault;
import org.vnstream.formats.binary.Leaf;
import org.vnstream.formats.binary.LeafReader;
import org.vnstream.formats.columns.Field;
import org.vnstream.formats.columns.Values;

/**
 * A {@code vector<TLorentzVector>}, which ROOT cannot split. Its components get the names that a split one would have,
 * and share one reader, so that a basket is decompressed once.
 */
final class LorentzVectors {
    static final String TYPE = "TLorentzVector";

    private static final List<String> COMPONENTS = List.of(".fP.fX", ".fP.fY", ".fP.fZ", ".fE");

    /** The bit of a version which says that a collection is written member by member. */
    private static final int MEMBERWISE = 0x4000;

    private final BranchReader reader;
    private final Values values = new Values();
    private long held = -1;

    private LorentzVectors(BranchLeaf leaf) {
        reader = new BranchReader(leaf, 0);
    }

    static List<Leaf> components(String name, BranchLeaf leaf) {
        LorentzVectors shared = new LorentzVectors(leaf);
        return IntStream.range(0, COMPONENTS.size())
                .mapToObj(k ->
                        Leaf.of(name + COMPONENTS.get(k), "double", List.of(Field.VARIABLE), () -> shared.component(k)))
                .toList();
    }

    private LeafReader component(int k) {
        return new LeafReader() {
            @Override
            public void read(long entry, Values into) {
                load(entry);
                int count = values.size() / COMPONENTS.size();
                int to = grow(into, count);
                for (int i = 0; i < count; i++) {
                    into.array()[to + i] = values.array()[COMPONENTS.size() * i + k];
                }
            }
        };
    }

    /** In every version of the class the four numbers end the object, whatever stands before them. */
    private void load(long entry) {
        if (entry == held) {
            return;
        }
        held = -1;
        values.clear();
        Bytes in = reader.raw(entry);
        Bytes.Header vector = in.header();
        if ((vector.version() & MEMBERWISE) != 0) {
            throw new FileFault("vectors that are written member by member are not read");
        }
        for (int left = in.int32(); left > 0; left--) {
            int end = in.header().end();
            in.skip(end - in.position() - (long) Double.BYTES * COMPONENTS.size());
            int to = LeafReader.grow(values, COMPONENTS.size());
            for (int k = 0; k < COMPONENTS.size(); k++) {
                values.array()[to + k] = Double.longBitsToDouble(in.int64());
            }
        }
        if (in.position() != vector.end()) {
            throw new FileFault("the bytes of the entry do not fit its type and count");
        }
        held = entry;
    }
}
