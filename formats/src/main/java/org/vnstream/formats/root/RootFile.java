package org.vnstream.formats.root;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A ROOT file. Every method may throw a {@link RootException}. */
public final class RootFile implements AutoCloseable {
    /** How such a file starts. */
    public static final String MAGIC = "root\0";

    private final Storage storage;
    private final Catalogue catalogue;
    private @Nullable Members members;

    /** Reads the directories, and no tree yet. */
    public RootFile(Path path) {
        storage = new Storage(path);
        try {
            catalogue = new Catalogue(storage);
        } catch (RootException e) {
            storage.close();
            throw new RootException("the file is cut off or corrupt in its header: " + e.getMessage(), e);
        }
    }

    /** The paths of the TTrees, in the file's order. */
    public List<String> trees() {
        return paths(Key::isTree);
    }

    /** The paths of the RNTuples, which cannot be read. */
    public List<String> rntuples() {
        return paths(Key::isRntuple);
    }

    private List<String> paths(Predicate<Key> kind) {
        return catalogue.trees().entrySet().stream()
                .filter(entry -> kind.test(entry.getValue()))
                .map(Map.Entry::getKey)
                .toList();
    }

    /** Why the file may lack trees, or a tree its last entries. What was saved before the damage can be read. */
    public @Nullable String damage() {
        return catalogue.damage();
    }

    /** Whether there is a TTree of this path. */
    public boolean has(String path) {
        Key key = catalogue.trees().get(path);
        return key != null && key.isTree();
    }

    /** Reads the description of one of the {@link #trees}. */
    public Tree tree(String path) {
        Key key = Objects.requireNonNull(catalogue.trees().get(path), path);
        try {
            TreeRecord record = new TreeRecord(key, storage.content(key));
            return new Tree(
                    path,
                    record.entries(),
                    new Leaves(storage, this::members, record.entries() > 0).of(record.branches()));
        } catch (RootException e) {
            throw new RootException("the description of tree " + path + " is unreadable: " + e.getMessage(), e);
        }
    }

    private Members members() {
        if (members == null) {
            members = Members.read(storage, catalogue.streamers());
        }
        return members;
    }

    @Override
    public void close() {
        storage.close();
    }
}
