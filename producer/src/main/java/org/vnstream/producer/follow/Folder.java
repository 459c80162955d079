package org.vnstream.producer.follow;

import java.io.IOException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.vnstream.schemas.VnstreamException;

/** The folder that is followed: which of its files count, and which run each belongs to. */
public final class Folder {
    /** The names under which writers, editors and copying programs keep a file that is not ready. */
    private static final Pattern TEMPORARY =
            Pattern.compile("(?is)\\..*|.*(\\.(tmp|temp|part|partial|filepart|inprogress)|~)");

    private final Path root;
    private final Path own;
    private final Predicate<Path> wanted;
    private final @Nullable Pattern runFrom;

    /**
     * Checks the folder and the patterns.
     *
     * @param own vnstream's data folder, which may lie inside it
     * @param glob for a file's name or, if it has a slash, for its path inside the folder
     * @param runFrom a regular expression whose first group names a file's run
     */
    public Folder(Path root, Path own, @Nullable String glob, @Nullable String runFrom) {
        if (!Files.isDirectory(root)) {
            throw new VnstreamException(root + (Files.exists(root) ? " is not a folder" : ": no such folder"));
        }
        this.root = real(root);
        this.own = real(own);
        if (this.root.equals(this.own)) {
            throw new VnstreamException("--data-dir must not be the folder that is followed");
        }
        try {
            PathMatcher matcher = FileSystems.getDefault().getPathMatcher("glob:" + (glob == null ? "*" : glob));
            boolean byPath = glob != null && glob.contains("/");
            wanted = file -> matcher.matches(byPath ? this.root.relativize(file) : file.getFileName());
        } catch (PatternSyntaxException e) {
            throw new VnstreamException("--glob is not a valid pattern: " + e.getDescription(), e);
        }
        try {
            this.runFrom = runFrom == null ? null : Pattern.compile(runFrom);
        } catch (PatternSyntaxException e) {
            throw new VnstreamException("--run-from is not a valid regular expression: " + e.getDescription(), e);
        }
        if (this.runFrom != null && this.runFrom.matcher("").groupCount() == 0) {
            throw new VnstreamException(
                    "--run-from needs a group in parentheses for the run's name, as in 'run(\\d+)'");
        }
    }

    public Path root() {
        return root;
    }

    /** Whether a file or folder is never looked at, whatever the glob. */
    boolean isHidden(Path path) {
        return path.equals(own)
                || TEMPORARY.matcher(path.getFileName().toString()).matches();
    }

    /** A link to another file of the folder does not count, since its events would be sent twice. */
    boolean takes(Path file) {
        return takesName(file) && !(Files.isSymbolicLink(file) && isTarget(real(file)));
    }

    boolean takesName(Path file) {
        return isEndMarker(file) || wanted.test(file);
    }

    /** Whether a file says that its run is over. Its content does not matter. */
    static boolean isEndMarker(Path file) {
        return file.getFileName().toString().endsWith(".end");
    }

    /** The paths that compressing a file would give it. */
    static Stream<Path> compressedForms(Path file) {
        return Stream.of(".gz", ".bz2", ".xz", ".zst").flatMap(suffix -> pathOf(file + suffix).stream());
    }

    /** Empty for a name that the system's locale cannot spell. */
    static Optional<Path> pathOf(String name) {
        try {
            return Optional.of(Path.of(name));
        } catch (InvalidPathException e) {
            return Optional.empty();
        }
    }

    boolean namesRuns() {
        return runFrom != null;
    }

    /** The name that a file's path gives its run. The path inside the folder is tried before the whole one. */
    Optional<String> runOf(Path file) {
        Pattern pattern = runFrom;
        return pattern == null
                ? Optional.empty()
                : Stream.of(root.relativize(file), file)
                        .map(path -> pattern.matcher(path.toString()))
                        .filter(Matcher::find)
                        .findFirst()
                        .map(found -> found.group(1));
    }

    private boolean isTarget(Path file) {
        return file.startsWith(root)
                && wanted.test(file)
                && Stream.iterate(file, path -> !root.equals(path), Path::getParent)
                        .noneMatch(this::isHidden);
    }

    private static Path real(Path path) {
        try {
            return path.toRealPath();
        } catch (IOException e) {
            return path.toAbsolutePath().normalize();
        }
    }
}
