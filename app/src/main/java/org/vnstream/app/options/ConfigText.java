package org.vnstream.app.options;

import java.io.StringWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.yaml.snakeyaml.DumperOptions;
import org.yaml.snakeyaml.DumperOptions.FlowStyle;
import org.yaml.snakeyaml.DumperOptions.ScalarStyle;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeId;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;
import org.yaml.snakeyaml.resolver.Resolver;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParseResult;

/** What {@code --print-config} prints: the options that were given as YAML, and the others as comments. */
public final class ConfigText {
    private ConfigText() {}

    /** The text, which means the same wherever it is saved. */
    public static String of(ParseResult command) {
        StringBuilder text = new StringBuilder("# For " + command.commandSpec().qualifiedName() + " --config\n");
        Groups.of(command.commandSpec()).forEach((heading, options) -> {
            List<OptionSpec> settings =
                    options.stream().filter(ConfigKey::isSetting).toList();
            text.append(settings.isEmpty() ? "" : "\n## " + heading + "\n");
            for (OptionSpec option : settings) {
                ConfigKey key = new ConfigKey(option);
                text.append("\n# " + String.join("\n# ", option.description()) + "\n");
                if (!command.hasMatchedOption(option)) {
                    text.append("# " + key.name() + ": " + (key.isFlag() ? "true|false" : option.paramLabel()) + "\n");
                } else if (key.isSecret()) {
                    text.append("# " + key.name() + ": (given, and not shown since it may be secret)\n");
                } else {
                    text.append(entry(key));
                }
            }
        });
        return text.toString();
    }

    /** Only the options that were given, without comments and without those that may be secret. */
    static String given(ParseResult command) {
        return command.matchedOptionsSet().stream()
                .filter(ConfigKey::isSetting)
                .map(ConfigKey::new)
                .filter(key -> !key.isSecret())
                .map(ConfigText::entry)
                .collect(Collectors.joining());
    }

    private static String entry(ConfigKey key) {
        DumperOptions style = new DumperOptions();
        style.setSplitLines(false);
        StringWriter text = new StringWriter();
        List<NodeTuple> entry = List.of(new NodeTuple(scalar(key.name()), value(key)));
        new Yaml(style).serialize(new MappingNode(Tag.MAP, entry, FlowStyle.BLOCK), text);
        return text.toString();
    }

    private static Node value(ConfigKey key) {
        OptionSpec option = key.option();
        if (key.isFlag()) {
            return scalar(String.valueOf(option.<Boolean>getValue()));
        }
        List<String> values = option.stringValues();
        if (!option.isMultiValue() && key.takesCommas() && key.pairSeparator().isEmpty()) {
            values = List.of(values.get(0).split(",", -1));
        }
        List<Node> items = values.stream()
                .map(value -> scalar(key.resolve(value, Path.of("").toAbsolutePath())))
                .toList();
        return option.isMultiValue() || items.size() > 1
                ? new SequenceNode(Tag.SEQ, items, FlowStyle.FLOW)
                : items.get(0);
    }

    /** Quoted only where YAML needs it: a number is read back as the same text. */
    private static Node scalar(String text) {
        Tag plain = new Resolver().resolve(NodeId.scalar, text, true);
        return new ScalarNode(plain.equals(Tag.NULL) ? Tag.STR : plain, text, null, null, ScalarStyle.PLAIN);
    }
}
