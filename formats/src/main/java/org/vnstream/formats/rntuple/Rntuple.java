package org.vnstream.formats.rntuple;

import java.nio.ByteBuffer;
import java.util.List;
import org.vnstream.formats.binary.FileBytes;
import org.vnstream.formats.binary.FileFault;
import org.vnstream.formats.binary.Tree;

/** Opens an RNTuple by its anchor, which is the record of a ROOT file that tells where its header and footer are. */
public final class Rntuple {
    /** The anchor's fields follow its length and the version of its class. */
    private static final int FIELDS_AT = 6;

    private static final int FIELD_BYTES = 64;

    private Rntuple() {}

    /** Reads the description, and no page yet. */
    public static Tree read(String path, FileBytes file, byte[] anchor) {
        ByteBuffer in = ByteBuffer.wrap(anchor);
        int end = anchor.length - Long.BYTES;
        if (end < FIELDS_AT + FIELD_BYTES || in.getShort(FIELDS_AT) != 1) {
            throw new FileFault("its anchor is corrupt, or not of RNTuple's format 1, which ROOT writes from 6.34 on");
        }
        if (in.getLong(end) != Frame.hash(anchor, FIELDS_AT, end - FIELDS_AT)) {
            throw new FileFault("its anchor is corrupt: the checksum does not match");
        }
        in.position(FIELDS_AT + 4 * Short.BYTES);
        Frame header = Frame.envelope(file, new Frame.Locator(in.getLong(), in.getLong()), in.getLong(), Frame.HEADER);
        Frame footer = Frame.envelope(file, new Frame.Locator(in.getLong(), in.getLong()), in.getLong(), Frame.FOOTER);
        long largestRecord = in.getLong();

        header.requireNoFeatures();
        for (int i = 0; i < 3; i++) {
            header.string(); // name, description and writer
        }
        Schema schema = new Schema();
        schema.add(header);
        footer.requireNoFeatures();
        if (footer.int64() != header.checksum()) {
            throw new FileFault("its header and footer do not belong together");
        }
        Frame addedLater = footer.record();
        if (!addedLater.isAtEnd()) {
            schema.add(addedLater);
        }
        Clusters clusters = new Clusters(file, footer.records(), header.checksum(), largestRecord);
        return new Tree(
                Tree.Kind.RNTUPLE, path, clusters.entries(), new FieldLeaves(schema, clusters).all(), List.of());
    }
}
