package org.vnstream.formats.files;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.io.FilenameUtils;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.Event;
import org.vnstream.formats.binary.FileFault;
import org.vnstream.formats.binary.Leaf;
import org.vnstream.formats.binary.Tree;
import org.vnstream.formats.columns.Choices;
import org.vnstream.formats.columns.ColumnEvents;
import org.vnstream.formats.columns.ColumnOptions;
import org.vnstream.formats.columns.ColumnSource;
import org.vnstream.formats.columns.Field;
import org.vnstream.formats.files.text.Notes;
import org.vnstream.formats.root.RootFile;
import org.vnstream.schemas.VnstreamException;

/** The events of a ROOT file: those of the trees that are asked for or, without that, of the ones with an azimuth. */
final class TreeEvents implements ColumnSource {
    private static final int TREES_LISTED = 20;
    private static final Pattern PARTICLES = Pattern.compile("(?i)track|trk|particle");

    private final String name;
    private final RootFile file;
    private final Choices choices;
    private final Notes notes;
    private @Nullable List<String> chosen;
    private int opened;
    private @Nullable TreeRecords records;
    private @Nullable ColumnEvents events;

    /** A file that is whole lacks the tree to be read, as that of a job without events may. */
    static final class NoTree extends VnstreamException {
        private static final long serialVersionUID = 1;

        NoTree(String message) {
            super(message);
        }
    }

    TreeEvents(InputFile input, Choices choices, Notes notes) {
        name = input.name();
        this.choices = choices;
        this.notes = notes;
        Path path = input.requireOnDisk("a ROOT file");
        file = TreeRecords.named(name, () -> new RootFile(path));
    }

    private Tree tree(String path) {
        return TreeRecords.named(name, () -> file.tree(path));
    }

    /** The trees whose paths differ only in their numbers are of one kind. The key is a pattern for them. */
    private static Map<String, List<String>> kinds(List<String> paths) {
        Map<String, List<String>> byPattern = new LinkedHashMap<>();
        for (String path : paths) {
            String pattern = path.replaceAll("\\d+(?=/|$)", "*");
            byPattern.computeIfAbsent(pattern, unused -> new ArrayList<>()).add(path);
        }
        Map<String, List<String>> kinds = new LinkedHashMap<>();
        byPattern.forEach((pattern, same) -> kinds.put(same.size() == 1 ? same.get(0) : pattern, same));
        return kinds;
    }

    private List<String> chosen() {
        if (chosen == null) {
            chosen = choose();
        }
        return chosen;
    }

    private List<String> choose() {
        List<String> all = file.trees();
        List<String> patterns = choices.columns().trees();
        for (String pattern : patterns.isEmpty() ? List.of("*") : patterns) {
            if (all.stream().noneMatch(path -> matches(pattern, path))) {
                VnstreamException lack = noTree(pattern);
                throw file.damage() == null ? new NoTree(String.valueOf(lack.getMessage())) : lack;
            }
        }
        if (!patterns.isEmpty()) {
            return all.stream()
                    .filter(path -> patterns.stream().anyMatch(pattern -> matches(pattern, path)))
                    .toList();
        }
        Map<String, List<String>> kinds = kinds(all);
        List<String> likely = likeliest(kinds);
        if (likely.size() != 1) {
            Collection<String> offered = likely.isEmpty() ? kinds.keySet() : likely;
            String example = offered.stream()
                    .filter(kind -> kind.toLowerCase(Locale.ROOT).contains("track"))
                    .findFirst()
                    .orElse(offered.iterator().next());
            throw new VnstreamException(name + ": "
                    + (likely.isEmpty()
                            ? "no tree is known to have an azimuth, among "
                            : "several trees have an azimuth: ")
                    + listing(offered) + ". Choose with --tree '" + example + "', for example");
        }
        if (all.size() > 1) {
            String taken = Objects.requireNonNull(kinds.get(likely.get(0))).get(0);
            List<String> others = kindsThat(kinds, path -> !path.equals(taken) && mayHoldParticles(path));
            notes.say("took --tree '" + likely.get(0) + "'"
                    + (others.isEmpty()
                            ? ""
                            : ". The particles may instead be in " + listing(others) + ": choose with --tree '"
                                    + others.get(0) + "', for example"));
        }
        return Objects.requireNonNull(kinds.get(likely.get(0)));
    }

    /** The kinds with an azimuth. An RNTuple yields to a TTree, and so do Lorentz vectors, which may be of anything. */
    private List<String> likeliest(Map<String, List<String>> kinds) {
        if (kinds.size() == 1) {
            return List.copyOf(kinds.keySet());
        }
        ColumnOptions columns = choices.columns();
        List<String> plain = kindsThat(
                kinds,
                path -> !file.isRntuple(path)
                        && columns.findAzimuth(fields(path).stream()
                                .filter(field -> !field.isOfLorentzVector())
                                .toList()));
        return plain.isEmpty() ? kindsThat(kinds, path -> columns.findAzimuth(fields(path))) : plain;
    }

    /** A kind is judged by its first tree. */
    private static List<String> kindsThat(Map<String, List<String>> kinds, Predicate<String> test) {
        return kinds.entrySet().stream()
                .filter(kind -> test.test(kind.getValue().get(0)))
                .map(Map.Entry::getKey)
                .toList();
    }

    private List<Field> fields(String path) {
        return tree(path).leaves().stream().map(Leaf::field).toList();
    }

    /** Whether a tree that was not chosen may hold the particles after all, so that a note should name it. */
    private boolean mayHoldParticles(String path) {
        return choices.columns().friends().stream().noneMatch(friend -> matches(friend, path))
                && (file.isRntuple(path)
                        || PARTICLES.matcher(Tree.nameOf(path)).find()
                        || fields(path).stream()
                                .anyMatch(field -> !field.dimensions().isEmpty() && field.mayBeAzimuth()));
    }

    /** A pattern without a folder fits a tree in any. */
    private static boolean matches(String pattern, String path) {
        return FilenameUtils.wildcardMatch(path, pattern) || FilenameUtils.wildcardMatch(Tree.nameOf(path), pattern);
    }

    private VnstreamException noTree(String pattern) {
        if (file.damage() != null) {
            String cause = file.damage() + ", and no tree" + (pattern.equals("*") ? "" : " " + pattern)
                    + " was saved before that, so no branch or entry can be read";
            return new VnstreamException(name + ": " + cause, new FileFault(cause));
        }
        return new VnstreamException(name
                + (file.trees().isEmpty()
                        ? ": it has no TTree or RNTuple"
                        : ": it has no tree " + pattern + ". " + listing()));
    }

    private String listing() {
        return "Its trees are " + listing(kinds(file.trees()).keySet());
    }

    private static String listing(Collection<String> kinds) {
        return kinds.stream().limit(TREES_LISTED).collect(Collectors.joining(", "))
                + (kinds.size() > TREES_LISTED ? " and more, which vnstream inspect lists" : "");
    }

    private TreeRecords records(String path, int ordinal, boolean last) {
        Tree tree = tree(path);
        Joins joins = new Joins(
                TreeRecords.nameOf(name, tree), tree, test -> beside(path, test), last && file.damage() != null, notes);
        List<Join> friends = new ArrayList<>();
        for (String friend : choices.columns().friends()) {
            String beside = folder(path) + Tree.nameOf(friend);
            List<String> found = file.has(friend)
                    ? List.of(friend)
                    : file.has(beside) && matches(friend, beside)
                            ? List.of(beside)
                            : file.trees().stream()
                                    .filter(other -> matches(friend, other))
                                    .toList();
            List<String> near = found.size() < 2
                    ? found
                    : found.stream()
                            .filter(other -> folder(other).equals(folder(path)))
                            .toList();
            if (near.size() != 1) {
                throw found.isEmpty()
                        ? noTree(friend)
                        : new VnstreamException(name + ": --friend " + friend + " does not name one tree beside " + path
                                + ". " + listing());
            }
            friends.add(joins.of(tree(near.get(0))));
        }
        return new TreeRecords(name, tree, friends, ordinal, last ? file.damage() : null);
    }

    private Optional<Tree> beside(String path, Predicate<String> named) {
        String folder = folder(path);
        return file.trees().stream()
                .filter(other -> other.startsWith(folder) && named.test(other.substring(folder.length())))
                .findFirst()
                .map(this::tree);
    }

    private static String folder(String path) {
        return path.substring(0, path.lastIndexOf('/') + 1);
    }

    @Override
    public void check() {
        new ColumnEvents(records(chosen().get(0), 0, chosen().size() == 1), choices, notes).check();
    }

    @Override
    public @Nullable Event next() {
        Event event = events == null ? null : events.next();
        while (event == null && opened < chosen().size()) {
            records = records(chosen().get(opened), opened, opened == chosen().size() - 1);
            opened++;
            events = new ColumnEvents(records, choices, notes);
            event = events.next();
        }
        return event;
    }

    @Override
    public OptionalDouble progress() {
        return OptionalDouble.of(records == null ? 0 : (opened - 1 + records.progress()) / chosen().size());
    }

    @Override
    public List<String> describe() {
        List<String> lines = new ArrayList<>();
        if (file.damage() != null) {
            lines.add("Damaged: " + file.damage());
        }
        boolean asked = !choices.columns().trees().isEmpty();
        kinds(asked ? chosen() : file.trees()).forEach((kind, paths) -> {
            TreeRecords first = asked ? records(paths.get(0), 0, true) : new TreeRecords(name, tree(paths.get(0)));
            lines.add("Tree " + kind + ": " + (paths.size() > 1 ? paths.size() + " trees, the first with " : "")
                    + first.entries() + " entries");
            lines.addAll(new ColumnEvents(first, choices, notes).describe());
        });
        try {
            chosen();
        } catch (VnstreamException e) {
            lines.add("Needs: " + String.valueOf(e.getMessage()).substring(name.length() + 2));
        }
        return lines;
    }

    @Override
    public void close() {
        file.close();
    }
}
