package org.vnstream.app.options;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/**
 * An option as a key of a settings file. Its {@code paramLabel} says how the value is treated:
 *
 * <ul>
 *   <li>with {@code FILE} or {@code DIR} among its alternatives, anything but the other alternatives is a path, unless it
 *       can be the {@code URL} or the {@code RUN} that the label also offers;
 *   <li>with a comma, it takes a list;
 *   <li>starting like {@code NAME=} or {@code NAME:}, it takes a mapping;
 *   <li>{@code URL} and {@code SECRET} are never printed.
 * </ul>
 */
record ConfigKey(OptionSpec option) {
    private static final Pattern NAMED = Pattern.compile("[A-Z]+([:=]).*");

    /** The keys of a command, by name. */
    static Map<String, ConfigKey> of(CommandSpec command) {
        Map<String, ConfigKey> keys = new LinkedHashMap<>();
        command.options().stream()
                .filter(ConfigKey::isSetting)
                .map(ConfigKey::new)
                .forEach(key -> keys.put(key.name(), key));
        return keys;
    }

    static boolean isSetting(OptionSpec option) {
        return !option.usageHelp()
                && !option.versionHelp()
                && !List.of(ConfigOptions.FILE, ConfigOptions.PRINT).contains(option.longestName());
    }

    String name() {
        return option.longestName().substring(2);
    }

    boolean isFlag() {
        return option.typeInfo().isBoolean();
    }

    boolean isSecret() {
        return hasAlternative("URL") || hasAlternative("SECRET");
    }

    boolean takesCommas() {
        return option.paramLabel().contains(",");
    }

    boolean hasAlternative(String word) {
        return List.of(option.paramLabel().split("\\|", -1)).contains(word);
    }

    /** What stands between a name and its value, if the option takes such pairs. */
    Optional<String> pairSeparator() {
        Matcher label = NAMED.matcher(option.paramLabel());
        return option.typeInfo().isMap()
                ? Optional.of("=")
                : label.matches() ? Optional.of(label.group(1)) : Optional.empty();
    }

    /** The value, and if it is a path, as seen from {@code folder}. */
    String resolve(String value, Path folder) {
        boolean word = value.equals("-") || (hasAlternative(value) && !value.matches("FILE|DIR|RUN"));
        word |= hasAlternative("URL") && value.matches("(?i)https?://.*");
        word |= hasAlternative("RUN")
                && !value.endsWith(".json")
                && !value.startsWith("~/")
                && !Files.exists(folder.resolve(value));
        if (word || !(hasAlternative("FILE") || hasAlternative("DIR"))) {
            return value;
        }
        // No shell has been at work on a file's text.
        return value.startsWith("~/")
                ? System.getProperty("user.home") + value.substring(1)
                : folder.resolve(value).toString();
    }
}
