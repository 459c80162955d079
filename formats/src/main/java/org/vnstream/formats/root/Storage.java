package org.vnstream.formats.root;

import java.util.Arrays;
import org.vnstream.formats.binary.Compression;
import org.vnstream.formats.binary.FileBytes;
import org.vnstream.formats.binary.FileFault;
import org.vnstream.formats.binary.PageBudget;

/** The records of a ROOT file. */
record Storage(FileBytes file) {
    /** As many of the bytes as the file has. */
    Bytes upTo(long position, int length) {
        return new Bytes(file.upTo(position, length));
    }

    /** The key that stands at a place. */
    Key key(long position) {
        Bytes start = upTo(position, 16);
        start.skip(14);
        return Key.read(upTo(position, start.int16()));
    }

    byte[] content(Key key) {
        return content(key, file.read(key.position(), key.bytes()));
    }

    /** What follows the key in a record, decompressed. */
    static byte[] content(Key key, byte[] record) {
        if (key.length() < 0 || key.length() > record.length || key.size() < 0) {
            throw new FileFault("a key does not fit its record");
        }
        return key.size() <= record.length - key.length()
                ? Arrays.copyOfRange(record, key.length(), key.length() + key.size())
                : Compression.expand(record, key.length(), record.length, PageBudget.forRecord(key.size()));
    }
}
