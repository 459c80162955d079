package org.vnstream.formats.root;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.vnstream.formats.binary.FileFault;

/** The trees of a file by their paths: from its directories or, where those are lost, from a walk over its records. */
final class Catalogue {
    static final int MAX_DEPTH = 64;
    private static final int MAX_TREES = 500_000;
    private static final int DIRECTORY_BYTES = 42;

    private final Storage storage;
    private final Map<String, Key> trees = new LinkedHashMap<>();
    private final Set<Long> visited = new HashSet<>();
    private @Nullable Key streamers;
    private @Nullable String damage;

    Catalogue(Storage storage) {
        this.storage = storage;
        Bytes header = storage.upTo(0, 64);
        header.skip(4);
        boolean wide = header.int32() >= 1_000_000;
        int begin = header.int32();
        long end = header.offset(wide);
        long free = header.offset(wide);
        header.skip(8);
        int nameBytes = header.int32();
        header.skip(5);
        long streamersAt = header.offset(wide);
        if (end > storage.file().size()) {
            damage = "the file is cut off: it has " + storage.file().size() + " of its " + end + " bytes";
        } else if (free == 0) {
            damage = "the file was never closed";
        }
        try {
            readDirectory("", (long) begin + nameBytes, 0);
            streamers = streamersAt == 0 ? null : storage.key(streamersAt);
        } catch (FileFault e) {
            damage = damage != null ? damage : "the file's directory is corrupt: " + e.getMessage();
        }
        if (damage != null) {
            walk(begin);
        } else if (end < storage.file().size() && walk(end)) {
            damage = "the file was never closed: records follow the last save of its directory";
        }
    }

    private void readDirectory(String path, long position, int depth) {
        if (depth > MAX_DEPTH || !visited.add(position)) {
            throw new FileFault("directories are nested in a circle, or deeper than the limit of " + MAX_DEPTH);
        }
        Bytes directory = storage.upTo(position, DIRECTORY_BYTES);
        boolean wide = directory.int16() > 1000;
        directory.skip(8); // dates
        int listBytes = directory.int32();
        directory.skip(wide ? 20 : 12);
        long listAt = directory.offset(wide);
        if (listAt == 0) {
            if (depth == 0) {
                damage = damage != null ? damage : "the file was never closed";
            }
            return;
        }
        Bytes list = new Bytes(storage.file().read(listAt, listBytes));
        Key.read(list);
        int count = list.int32();
        if (count < 0) {
            throw new FileFault("it has a negative number of keys");
        }
        for (int i = 0; i < count; i++) {
            Key key = Key.read(list);
            if (key.isDirectory()) {
                readDirectory(path + key.name() + "/", key.position() + key.length(), depth + 1);
            } else {
                add(path, key);
            }
        }
    }

    /** Follows the records from one to the next for as long as they are whole. Returns whether there was any: ROOT
     * marks stale bytes past the end of a closed file as a gap. */
    private boolean walk(long from) {
        Map<Long, String> directories = new HashMap<>();
        long at = from;
        boolean any = false;
        try {
            while (at < storage.file().size()) {
                int bytes = storage.upTo(at, 4).int32();
                if (bytes < 0) {
                    at -= bytes; // a gap
                    continue;
                }
                Key key = storage.key(at);
                if (bytes == 0 || key.position() != at || bytes > storage.file().size() - at) {
                    break;
                }
                String path = directories.getOrDefault(key.parent(), "");
                if (key.isDirectory() && directories.size() < MAX_TREES && path.length() < 4096) {
                    directories.putIfAbsent(at, at == from ? "" : path + key.name() + "/");
                } else if (key.type().equals("TList") && key.name().equals("StreamerInfo")) {
                    streamers = key;
                } else {
                    add(path, key);
                }
                at += bytes;
                any = true;
            }
        } catch (FileFault e) {
            return any; // the first record that is not whole ends the walk
        }
        return any;
    }

    private void add(String path, Key key) {
        if (key.isTree() || key.isRntuple()) {
            if (trees.size() == MAX_TREES) {
                throw new FileFault("it has more than the limit of " + MAX_TREES + " trees");
            }
            trees.merge(path + key.name(), key, (old, other) -> other.cycle() > old.cycle() ? other : old);
        }
    }

    /** The newest cycle of each tree and RNTuple, in the file's order. */
    Map<String, Key> trees() {
        return trees;
    }

    @Nullable
    Key streamers() {
        return streamers;
    }

    @Nullable
    String damage() {
        return damage;
    }
}
