package org.vnstream.producer.follow;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Finds the files of a folder and its subfolders that are new or have changed. It polls, since the system tells of no change
 * that another machine makes on a shared disk. A look costs the same however many files there are: it checks what has changed
 * lately, and a few of the others in their turn. A folder is listed only when its stamp has changed.
 */
final class FolderScan {
    private static final int RECENT = 16;
    private static final int FOLDERS_IN_A_LOOK = 50;
    private static final int FILES_IN_A_LOOK = 25;

    /** Some file systems keep times to the second, so a second change may leave a folder's stamp as it is. */
    private static final long LIST_AGAIN_NANOS = Duration.ofMillis(1100).toNanos();

    private enum Kind {
        FOLDER,
        FILE,
        IGNORED
    }

    private static final class Entry {
        final Path path;
        final Kind kind;
        Stamp stamp = Stamp.MISSING;

        @Nullable
        Long listAgainAt;

        Entry(Path path, Kind kind) {
            this.path = path;
            this.kind = kind;
        }
    }

    private final Folder folder;
    private final BiConsumer<Path, Stamp> changed;
    private final Entry root;
    private final Map<Path, Entry> known = new HashMap<>();
    private final Deque<Entry> folders = new ArrayDeque<>();
    private final Deque<Entry> files = new ArrayDeque<>();
    private final Deque<Entry> recentFolders = new ArrayDeque<>();
    private final Deque<Entry> recentFiles = new ArrayDeque<>();
    private final Map<Path, String> unreadable = new TreeMap<>();

    /** It tells {@code changed} of each file when it first sees it, and whenever it sees another stamp. */
    FolderScan(Folder folder, BiConsumer<Path, Stamp> changed) {
        this.folder = folder;
        this.changed = changed;
        root = new Entry(folder.root(), Kind.FOLDER);
        known.put(root.path, root);
    }

    void look(long nowNanos) {
        Set<Entry> due = new LinkedHashSet<>(List.of(root));
        due.addAll(recentFolders);
        due.addAll(recentFiles);
        takeTurns(folders, FOLDERS_IN_A_LOOK, due);
        takeTurns(files, FILES_IN_A_LOOK, due);
        due.stream().filter(this::isKnown).forEach(entry -> check(entry, Stamp.of(entry.path), nowNanos));
    }

    /** Why files may be going unseen, if they may. */
    Optional<String> problem() {
        return unreadable.values().stream().findFirst();
    }

    private void takeTurns(Deque<Entry> queue, int count, Set<Entry> due) {
        for (int left = Math.min(count, queue.size()); left > 0; left--) {
            Entry entry = queue.remove();
            if (isKnown(entry)) {
                due.add(entry);
                queue.add(entry);
            }
        }
    }

    private boolean isKnown(Entry entry) {
        return entry.equals(known.get(entry.path));
    }

    private void check(Entry entry, Stamp stamp, long nowNanos) {
        if (stamp.equals(Stamp.MISSING) && !entry.equals(root)) {
            known.remove(entry.path);
            unreadable.remove(entry.path);
            // The parent is listed again, because a file of this name may have come back while it was still known, and
            // so been passed over.
            Optional.ofNullable(known.get(entry.path.getParent())).ifPresent(parent -> parent.listAgainAt = nowNanos);
            return;
        }
        boolean differs = !stamp.equals(entry.stamp);
        entry.stamp = stamp;
        if (entry.kind == Kind.FILE && differs) {
            remember(recentFiles, entry);
            changed.accept(entry.path, stamp);
        } else if (entry.kind == Kind.FOLDER && differs) {
            remember(recentFolders, entry);
            entry.listAgainAt = nowNanos + LIST_AGAIN_NANOS;
            list(entry, nowNanos);
        } else if (entry.listAgainAt != null && nowNanos - entry.listAgainAt >= 0) {
            entry.listAgainAt = null;
            list(entry, nowNanos);
        }
    }

    private static void remember(Deque<Entry> recent, Entry entry) {
        recent.remove(entry);
        recent.add(entry);
        if (recent.size() > RECENT) {
            recent.remove();
        }
    }

    private void list(Entry parent, long nowNanos) {
        List<Path> added = new ArrayList<>();
        try (DirectoryStream<Path> names = Files.newDirectoryStream(parent.path, path -> !known.containsKey(path))) {
            names.forEach(added::add);
            unreadable.remove(parent.path);
        } catch (IOException | DirectoryIteratorException e) {
            unreadable.put(parent.path, "cannot list the folder " + parent.path + ": " + cause(e));
            parent.listAgainAt = nowNanos + LIST_AGAIN_NANOS;
        }
        added.stream().filter(path -> !folder.isHidden(path)).sorted().forEach(path -> add(parent, path, nowNanos));
    }

    private void add(Entry parent, Path path, long nowNanos) {
        BasicFileAttributes attributes;
        try {
            attributes = Files.readAttributes(path, BasicFileAttributes.class);
        } catch (IOException e) {
            boolean outOfReach = !(e instanceof NoSuchFileException) && folder.takesName(path);
            if (outOfReach) {
                unreadable.put(parent.path, "cannot reach " + path + ": " + cause(e));
            }
            if (outOfReach || Files.isSymbolicLink(path)) {
                // A link's target may still come, or the rights may be mended, and neither changes this folder's stamp.
                parent.listAgainAt = nowNanos + LIST_AGAIN_NANOS;
            }
            return;
        }
        // A link to a folder could lead in a circle, or to files that are sent already.
        Kind kind = attributes.isDirectory() && !Files.isSymbolicLink(path)
                ? Kind.FOLDER
                : attributes.isRegularFile() && folder.takes(path) ? Kind.FILE : Kind.IGNORED;
        Entry entry = new Entry(path, kind);
        known.put(path, entry);
        (kind == Kind.FOLDER ? folders : files).add(entry);
        check(entry, Stamp.of(attributes), nowNanos);
    }

    private static String cause(Exception failure) {
        if (failure instanceof NoSuchFileException) {
            return "it is gone";
        }
        return failure instanceof AccessDeniedException ? "permission denied" : String.valueOf(failure.getMessage());
    }
}
