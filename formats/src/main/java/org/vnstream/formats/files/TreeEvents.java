package org.vnstream.formats.files;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.commons.io.FilenameUtils;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.Event;
import org.vnstream.formats.columns.Choices;
import org.vnstream.formats.columns.ColumnEvents;
import org.vnstream.formats.columns.ColumnSource;
import org.vnstream.formats.files.text.Notes;
import org.vnstream.formats.root.RootException;
import org.vnstream.formats.root.RootFile;
import org.vnstream.formats.root.Tree;
import org.vnstream.schemas.VnstreamException;

/** The events of a ROOT file: those of the trees that are asked for or, without that, of the ones with an azimuth. */
final class TreeEvents implements ColumnSource {
    private static final int TREES_LISTED = 20;

    private final String name;
    private final RootFile file;
    private final Choices choices;
    private final Notes notes;
    private @Nullable List<String> chosen;
    private int opened;
    private @Nullable TreeRecords records;
    private @Nullable ColumnEvents events;

    TreeEvents(InputFile input, Choices choices, Notes notes) {
        name = input.name();
        this.choices = choices;
        this.notes = notes;
        Path path = input.path();
        if (path == null) {
            throw new VnstreamException(
                    name + ": a ROOT file cannot be read from a pipe or an archive. Unpack it, and name the file");
        }
        file = named(() -> new RootFile(path));
    }

    private <T> T named(Supplier<T> step) {
        try {
            return step.get();
        } catch (RootException e) {
            throw new VnstreamException(name + ": " + e.getMessage(), e);
        }
    }

    static String ownName(String path) {
        return path.substring(path.lastIndexOf('/') + 1);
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
                throw noTree(pattern);
            }
        }
        if (!patterns.isEmpty()) {
            return all.stream()
                    .filter(path -> patterns.stream().anyMatch(pattern -> matches(pattern, path)))
                    .toList();
        }
        Map<String, List<String>> kinds = kinds(all);
        List<String> likely = kinds.keySet().stream()
                .filter(kind -> kinds.size() == 1
                        || hasAzimuth(Objects.requireNonNull(kinds.get(kind)).get(0)))
                .toList();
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
            notes.say("took --tree '" + likely.get(0) + "'");
        }
        return Objects.requireNonNull(kinds.get(likely.get(0)));
    }

    private boolean hasAzimuth(String path) {
        return choices.columns()
                .findAzimuth(new TreeRecords(name, named(() -> file.tree(path)), List.of(), 0, null).fields());
    }

    /** A pattern without a folder fits a tree in any. */
    private static boolean matches(String pattern, String path) {
        return FilenameUtils.wildcardMatch(path, pattern) || FilenameUtils.wildcardMatch(ownName(path), pattern);
    }

    private VnstreamException noTree(String pattern) {
        for (String path : file.rntuples()) {
            if (matches(pattern, path)) {
                return new VnstreamException(name + ": " + path
                        + " is an RNTuple, and only TTrees are read. Convert it with" + " ROOT::RDataFrame(\"" + path
                        + "\", \"in.root\").Snapshot(\"events\", \"out.root\")");
            }
        }
        if (file.damage() != null) {
            String cause = file.damage() + ", and no tree" + (pattern.equals("*") ? "" : " " + pattern)
                    + " was saved before that, so no branch or entry can be read";
            return new VnstreamException(name + ": " + cause, new RootException(cause));
        }
        return new VnstreamException(name
                + (file.trees().isEmpty() ? ": it has no TTree" : ": it has no tree " + pattern + ". " + listing()));
    }

    private String listing() {
        return "Its trees are " + listing(kinds(file.trees()).keySet());
    }

    private static String listing(Collection<String> kinds) {
        return kinds.stream().limit(TREES_LISTED).collect(Collectors.joining(", "))
                + (kinds.size() > TREES_LISTED ? " and more, which vnstream inspect lists" : "");
    }

    private TreeRecords records(String path, int ordinal, boolean last) {
        List<Tree> friends = new ArrayList<>();
        for (String friend : choices.columns().friends()) {
            String beside = folder(path) + ownName(friend);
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
            friends.add(named(() -> file.tree(near.get(0))));
        }
        return new TreeRecords(name, named(() -> file.tree(path)), friends, ordinal, last ? file.damage() : null);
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
            TreeRecords first = asked
                    ? records(paths.get(0), 0, true)
                    : new TreeRecords(name, named(() -> file.tree(paths.get(0))), List.of(), 0, null);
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
