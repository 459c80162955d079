package org.vnstream.formats.root;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.vnstream.formats.binary.FileBytes;
import org.vnstream.formats.binary.FileFault;
import org.vnstream.formats.binary.Leaf;
import org.vnstream.formats.binary.Tree;
import org.vnstream.formats.rntuple.Rntuple;

/** A ROOT file. Every method may throw a {@link FileFault}. */
public final class RootFile implements AutoCloseable {
    /** How such a file starts. */
    public static final String MAGIC = "root\0";

    private final Storage storage;
    private final Catalogue catalogue;
    private @Nullable Members members;

    /** Reads the directories, and no tree yet. */
    public RootFile(Path path) {
        storage = new Storage(new FileBytes(path));
        try {
            catalogue = new Catalogue(storage);
        } catch (FileFault e) {
            storage.file().close();
            throw new FileFault("the file is cut off or corrupt in its header: " + e.getMessage(), e);
        }
    }

    /** The paths of the TTrees and RNTuples, in the file's order. */
    public List<String> trees() {
        return List.copyOf(catalogue.trees().keySet());
    }

    /** Why the file may lack trees, or a tree its last entries. What was saved before the damage can be read. */
    public @Nullable String damage() {
        return catalogue.damage();
    }

    /** Whether there is a tree of this path. */
    public boolean has(String path) {
        return catalogue.trees().containsKey(path);
    }

    /** Whether one of the {@link #trees} is an RNTuple. */
    public boolean isRntuple(String path) {
        return Objects.requireNonNull(catalogue.trees().get(path), path).isRntuple();
    }

    /** Reads the description of one of the {@link #trees}. */
    public Tree tree(String path) {
        Key key = Objects.requireNonNull(catalogue.trees().get(path), path);
        try {
            if (key.isRntuple()) {
                return Rntuple.read(path, storage.file(), storage.content(key));
            }
            TreeRecord record = new TreeRecord(key, storage.content(key));
            List<Leaf> leaves = new Leaves(storage, this::members, record.entries() > 0).of(record.branches());
            return new Tree(Tree.Kind.TTREE, path, record.entries(), leaves, record.index());
        } catch (FileFault e) {
            throw new FileFault("the description of tree " + path + " is unreadable: " + e.getMessage(), e);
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
        storage.file().close();
    }
}
