package org.vnstream.formats.root;

/**
 * What stands before each record of a file.
 *
 * @param bytes the size in the file, with the key
 * @param size the size of the content once it is decompressed
 * @param length the size of the key
 * @param parent where the key of its directory is
 */
record Key(int bytes, int size, int length, int cycle, long position, long parent, String type, String name) {
    static Key read(Bytes in) {
        int bytes = in.int32();
        boolean wide = in.int16() > 1000;
        int size = in.int32();
        in.skip(4); // date
        int length = in.int16();
        int cycle = Math.abs(in.int16());
        long position = in.offset(wide);
        long parent = in.offset(wide) & 0xffff_ffff_ffffL; // the top bits number a process
        Key key = new Key(bytes, size, length, cycle, position, parent, in.string(), in.string());
        in.string(); // title
        return key;
    }

    boolean isDirectory() {
        return type.equals("TDirectory") || type.equals("TDirectoryFile");
    }

    boolean isTree() {
        return type.equals("TTree") || type.equals("TNtuple") || type.equals("TNtupleD");
    }

    boolean isRntuple() {
        return type.endsWith("RNTuple");
    }
}
