package org.vnstream.app.options;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import picocli.CommandLine.Help;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/**
 * The headings of {@code --help} and {@code --print-config}. An option joins one by its {@code order}. A command's own
 * options have orders up to 10, and come first.
 */
public final class Groups {
    public static final int SIMULATION = 11;
    public static final int FAULTS = 13;
    public static final int FOLDER = 14;
    static final int READING = 15;
    static final int FIT = 20;
    public static final int PARTICLES = 30;
    static final int OBSERVABLES = 35;
    public static final int REGIONS = 37;
    public static final int WINDOWS = 40;
    public static final int CHECKS = 45;
    static final int PACE = 50;
    public static final int KAFKA = 60;
    static final int OUTLETS = 70;
    public static final int SINK = 80;

    private static final NavigableMap<Integer, String> HEADINGS = new TreeMap<>(Map.ofEntries(
            Map.entry(Integer.MIN_VALUE, "General"),
            Map.entry(SIMULATION, "Simulation"),
            Map.entry(FAULTS, "Simulated faults"),
            Map.entry(FOLDER, "Following a folder"),
            Map.entry(READING, "Reading files"),
            Map.entry(FIT, "The fit"),
            Map.entry(PARTICLES, "Particles"),
            Map.entry(OBSERVABLES, "Observables"),
            Map.entry(REGIONS, "Regions, correlators and signed flow"),
            Map.entry(WINDOWS, "Classes and windows"),
            Map.entry(CHECKS, "Checks"),
            Map.entry(PACE, "Pace"),
            Map.entry(KAFKA, "Kafka"),
            Map.entry(OUTLETS, "HTTP, history and alert receivers"),
            Map.entry(SINK, "The sink")));

    private Groups() {}

    /** The options' part of a command's help. */
    public static String optionList(Help help) {
        return of(help.commandSpec()).entrySet().stream()
                .map(group -> help.createHeading("%n%s:%n", group.getKey())
                        + help.optionListExcludingGroups(group.getValue()))
                .collect(Collectors.joining());
    }

    /** The command's options by heading, both in their order. */
    static Map<String, List<OptionSpec>> of(CommandSpec command) {
        return command.options().stream()
                .filter(option -> !option.hidden())
                .sorted(Comparator.comparingInt(OptionSpec::order))
                .collect(Collectors.groupingBy(
                        option -> HEADINGS.floorEntry(option.order()).getValue(),
                        LinkedHashMap::new,
                        Collectors.toList()));
    }
}
