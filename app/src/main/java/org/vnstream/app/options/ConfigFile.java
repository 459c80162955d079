package org.vnstream.app.options;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.text.similarity.LevenshteinDistance;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.SequenceNode;
import picocli.CommandLine;
import picocli.CommandLine.ParseResult;

/** The file of {@code --config}, turned into the arguments that it stands for. It knows options only by their model. */
public final class ConfigFile {
    private final List<String> arguments = new ArrayList<>();
    private final Map<String, String> places = new LinkedHashMap<>();
    private final List<String> notes = new ArrayList<>();

    private ConfigFile() {}

    /**
     * Reads the file that the arguments name. Without one, the result adds nothing.
     *
     * @param parser makes a parser for these arguments, which is used up
     * @param everyCommand makes one that has all commands
     */
    public static ConfigFile namedIn(String[] args, Supplier<CommandLine> parser, Supplier<CommandLine> everyCommand) {
        ConfigFile config = new ConfigFile();
        if (Stream.of(args).anyMatch(arg -> arg.startsWith(ConfigOptions.FILE))) {
            // What is wrong with the arguments, or still missing, is found when they are parsed with the file's.
            CommandLine lenient = parser.get();
            lenient.getSubcommands()
                    .values()
                    .forEach(command -> command.getCommandSpec().parser().collectErrors(true));
            ParseResult given = lenient.parseArgs(args).subcommand();
            Path file = given == null ? null : given.matchedOptionValue(ConfigOptions.FILE, null);
            if (given != null && file != null && !given.isUsageHelpRequested()) {
                config.read(file, given, everyCommand);
            }
        }
        return config;
    }

    /** The arguments, with the file's after the command's name. */
    public String[] addTo(String[] args) {
        List<String> all = new ArrayList<>(List.of(args));
        all.addAll(Math.min(1, args.length), arguments);
        return all.toArray(String[]::new);
    }

    /** What the user should know of keys that were passed over. */
    public List<String> notes() {
        return notes;
    }

    /** Adds to an error's message where in the file the options that it names were set. */
    public String locate(String message) {
        return message
                + places.entrySet().stream()
                        .filter(place -> Pattern.compile("--" + place.getKey() + "(?![\\w-])")
                                .matcher(message)
                                .find())
                        .map(place -> " (" + place.getKey() + " is set in " + place.getValue() + ")")
                        .collect(Collectors.joining());
    }

    private void read(Path file, ParseResult given, Supplier<CommandLine> everyCommand) {
        YamlFile yaml = new YamlFile(file);
        Path folder = Objects.requireNonNull(file.toAbsolutePath().getParent());
        Map<String, ConfigKey> keys = ConfigKey.of(given.commandSpec());
        Set<String> seen = new HashSet<>();
        List<NodeTuple> strangers = new ArrayList<>();
        for (NodeTuple entry : yaml.entries()) {
            String name = yaml.key(entry);
            ConfigKey key = keyOf(name, keys);
            if (!seen.add(key == null ? name : key.name())) {
                throw yaml.fault(entry.getKeyNode(), "the key " + YamlFile.shown(name) + " is given twice");
            }
            if (key == null) {
                strangers.add(entry);
            } else if (!given.hasMatchedOption(key.option())
                    || key.option().typeInfo().isMap()) {
                places.put(key.name(), yaml.place(entry.getKeyNode()));
                if (key.isFlag()) {
                    addFlag(key, isOn(yaml, entry.getValueNode(), name) == name.equals(key.name()));
                } else {
                    add(key, yaml, entry.getValueNode(), folder);
                }
            }
        }
        if (!strangers.isEmpty()) {
            passOver(strangers, yaml, keys, everyCommand.get());
            notes.add(file + ": " + given.commandSpec().name() + " does not use "
                    + strangers.stream().map(yaml::key).collect(Collectors.joining(", ")));
        }
    }

    private static @Nullable ConfigKey keyOf(String name, Map<String, ConfigKey> keys) {
        ConfigKey negated = name.startsWith("no-") ? keys.get(name.substring(3)) : null;
        return negated != null && negated.option().negatable() ? negated : keys.get(name);
    }

    /** Fails unless some other command takes each of the keys. */
    private static void passOver(List<NodeTuple> entries, YamlFile yaml, Map<String, ConfigKey> own, CommandLine all) {
        Map<String, ConfigKey> known = new LinkedHashMap<>(own);
        all.getSubcommands().values().forEach(command -> known.putAll(ConfigKey.of(command.getCommandSpec())));
        for (NodeTuple entry : entries) {
            String name = yaml.key(entry);
            if (keyOf(name, known) == null) {
                String typed = name.toLowerCase(Locale.ROOT);
                String nearest = known.keySet().stream()
                        .min(Comparator.comparing(
                                key -> LevenshteinDistance.getDefaultInstance().apply(key, typed)))
                        .orElseThrow();
                throw yaml.fault(
                        entry.getKeyNode(),
                        "unknown key " + YamlFile.shown(name) + ". The nearest known one is \"" + nearest + "\"");
            }
        }
    }

    private static boolean isOn(YamlFile yaml, Node value, String name) {
        return switch (yaml.scalar(value, name).toLowerCase(Locale.ROOT)) {
            case "true", "yes", "on" -> true;
            case "false", "no", "off" -> false;
            default -> throw yaml.fault(value, name + " must be true or false");
        };
    }

    private void addFlag(ConfigKey key, boolean on) {
        if (on || key.option().negatable()) {
            arguments.add((on ? "--" : "--no-") + key.name());
        }
    }

    private void add(ConfigKey key, YamlFile yaml, Node value, Path folder) {
        boolean repeated = key.option().isMultiValue();
        List<String> items = repeated || key.takesCommas() || value instanceof MappingNode
                ? items(key, yaml, value)
                : List.of(yaml.scalar(value, key.name()));
        if (!repeated) {
            items = List.of(items.isEmpty() && key.hasAlternative("none") ? "none" : String.join(",", items));
        }
        try {
            items.forEach(item -> arguments.add("--" + key.name() + "=" + key.resolve(item, folder)));
        } catch (InvalidPathException e) {
            throw yaml.fault(value, key.name() + " is not a path: " + e.getReason());
        }
    }

    private static List<String> items(ConfigKey key, YamlFile yaml, Node value) {
        if (value instanceof SequenceNode list) {
            return list.getValue().stream()
                    .flatMap(item -> item instanceof MappingNode
                            ? items(key, yaml, item).stream()
                            : Stream.of(yaml.scalar(item, key.name())))
                    .toList();
        }
        if (value instanceof MappingNode pairs && key.pairSeparator().isPresent()) {
            return pairs.getValue().stream()
                    .map(pair -> yaml.key(pair) + key.pairSeparator().get() + commas(key, yaml, pair.getValueNode()))
                    .toList();
        }
        String text = yaml.scalar(value, key.name());
        // "2, 3, 4" without brackets is one text to YAML.
        return List.of(key.option().splitRegex().equals(",") ? text.replaceAll("\\s*,\\s*", ",") : text);
    }

    private static String commas(ConfigKey key, YamlFile yaml, Node value) {
        return (value instanceof SequenceNode list ? list.getValue() : List.of(value))
                .stream().map(item -> yaml.scalar(item, key.name())).collect(Collectors.joining(","));
    }
}
