package org.vnstream.app.commands;

import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.function.UnaryOperator;
import org.slf4j.LoggerFactory;
import org.vnstream.app.options.ConfigFile;
import org.vnstream.app.options.ConfigOptions;
import org.vnstream.app.options.ConfigText;
import org.vnstream.app.options.Groups;
import org.vnstream.app.options.UsageException;
import org.vnstream.app.options.Values;
import org.vnstream.app.output.Console;
import org.vnstream.producer.publish.StopSignal;
import org.vnstream.schemas.VnstreamException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.UsageMessageSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The command line: the list of commands, and how their failures become messages and exit codes. */
@Command(
        name = "vnstream",
        description = "An online monitor of anisotropic flow in heavy-ion collisions.",
        footer =
                "%n'vnstream COMMAND --help' begins with an example.%nExit codes: 0 on success, 2 on wrong usage, 3 where --fail-unless-good fails, and 1 on any other failure.",
        mixinStandardHelpOptions = true,
        versionProvider = Vnstream.VersionProvider.class,
        abbreviateSynopsis = true,
        sortOptions = false,
        requiredOptionMarker = '*',
        usageHelpWidth = 110,
        scope = ScopeType.INHERIT)
public final class Vnstream {
    private static final int FAILURE = 1;
    private static final int WRONG_USAGE = 2;
    private static final int NOT_GOOD = 3;

    /** Commands that stand under one heading of the help. */
    private record Group(String heading, List<Class<? extends Action>> commands) {}

    private static final List<Group> GROUPS = List.of(
            new Group(
                    "Work on files",
                    List.of(
                            AnalyseCommand.class,
                            InspectCommand.class,
                            FitCommand.class,
                            CalibrateCommand.class,
                            SimulateCommand.class,
                            PaperCommand.class)),
            new Group(
                    "Watch a run",
                    List.of(DemoCommand.class, ServeCommand.class, FollowCommand.class, ReplayCommand.class)),
            new Group(
                    "Act on a run that is being watched",
                    List.of(
                            AlertsCommand.class,
                            EventsCommand.class,
                            AcknowledgeCommand.class,
                            CorrectCommand.class,
                            ChangeCommand.class,
                            UndoCommand.class,
                            PauseCommand.class,
                            FlagCommand.class,
                            CloseCommand.class)),
            new Group(
                    "Look back at runs",
                    List.of(
                            RunsCommand.class,
                            QualityCommand.class,
                            ConditionsCommand.class,
                            LogbookCommand.class,
                            ExportCommand.class,
                            RecordCommand.class,
                            DeleteCommand.class)),
            new Group(
                    "Run the services one by one",
                    List.of(BrokerCommand.class, ProcessorCommand.class, SinkCommand.class, TestAlertCommand.class)));

    private static final List<Class<? extends Action>> COMMANDS =
            GROUPS.stream().flatMap(group -> group.commands().stream()).toList();

    private Vnstream() {}

    /** Runs a command line, and returns its exit code. */
    public static int execute(Console console, StopSignal stop, String... args) {
        if (args.length > 0 && args[0].equals("help")) {
            return args.length == 1 ? execute(console, stop, "--help") : execute(console, stop, args[1], "--help");
        }
        CommandLine line = commandLine(console, List.of(args));
        UnaryOperator<String> located = UnaryOperator.identity();
        try {
            ConfigFile config =
                    ConfigFile.namedIn(args, () -> commandLine(console, List.of(args)), () -> everyCommand(console));
            config.notes().forEach(console::warn);
            located = config::locate;
            CommandLine.ParseResult parsed = line.parseArgs(config.addTo(args));
            if (CommandLine.printHelpIfRequested(parsed)) {
                return 0;
            }
            if (!parsed.hasSubcommand()) {
                line.usage(line.getErr());
                return WRONG_USAGE;
            }
            if (parsed.subcommand().hasMatchedOption(ConfigOptions.PRINT)) {
                console.out().print(ConfigText.of(parsed.subcommand()));
            } else {
                ((Action) parsed.subcommand().commandSpec().userObject()).run(console, stop);
            }
            console.requireOutputOpen();
            return 0;
        } catch (ParameterException e) {
            console.say("vnstream: " + located.apply(withoutPasswords(String.valueOf(e.getMessage()))));
            UnmatchedArgumentException.printSuggestions(e, line.getErr());
            console.say("See '" + e.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
            return WRONG_USAGE;
        } catch (Console.ReaderGone e) {
            return FAILURE;
        } catch (RuntimeException | OutOfMemoryError e) {
            console.out().flush();
            console.say("vnstream: " + (e instanceof UsageException ? located.apply(describe(e)) : describe(e)));
            LoggerFactory.getLogger(Vnstream.class).debug("The failure", e);
            return e instanceof UsageException ? WRONG_USAGE : e instanceof RunOutput.NotGood ? NOT_GOOD : FAILURE;
        } finally {
            console.out().flush();
        }
    }

    /**
     * Picocli takes a noticeable time over each command's options, so only those of a command that is named are set up.
     * The suggestions for a mistyped command need no more than the names.
     */
    private static CommandLine commandLine(Console console, List<String> args) {
        CommandLine line = new CommandLine(new Vnstream());
        for (Class<? extends Action> type : COMMANDS) {
            if (!args.isEmpty() && args.get(0).equals(nameOf(type))) {
                return finish(line.addSubcommand(type), console);
            }
        }
        COMMANDS.forEach(type -> line.addSubcommand(
                args.contains(nameOf(type)) ? type : CommandSpec.create().name(nameOf(type))));
        return finish(line, console);
    }

    private static CommandLine everyCommand(Console console) {
        CommandLine line = new CommandLine(new Vnstream());
        COMMANDS.forEach(line::addSubcommand);
        return finish(line, console);
    }

    private static String nameOf(Class<? extends Action> type) {
        return type.getAnnotation(Command.class).name();
    }

    private static CommandLine finish(CommandLine line, Console console) {
        for (CommandLine command : line.getSubcommands().values()) {
            command.addMixin("config", new ConfigOptions());
            command.getHelpSectionMap().put(UsageMessageSpec.SECTION_KEY_OPTION_LIST, Groups::optionList);
        }
        line.getHelpSectionMap().remove(UsageMessageSpec.SECTION_KEY_COMMAND_LIST_HEADING);
        line.getHelpSectionMap().put(UsageMessageSpec.SECTION_KEY_COMMAND_LIST, Vnstream::commandList);
        return line.registerConverter(Duration.class, Values::duration)
                .registerConverter(Double.class, Values::number)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false)
                .setUsageHelpLongOptionsMaxWidth(32)
                .setOut(new PrintWriter(console.out(), true, StandardCharsets.UTF_8))
                .setErr(new PrintWriter(console.err(), true, StandardCharsets.UTF_8));
    }

    private static String commandList(CommandLine.Help help) {
        StringBuilder text = new StringBuilder();
        for (Group group : GROUPS) {
            text.append(help.createHeading("%n%s:%n", group.heading()));
            group.commands()
                    .forEach(type -> text.append("  %-12s %s%n"
                            .formatted(
                                    nameOf(type),
                                    type.getAnnotation(Command.class).header()[0])));
        }
        return text.toString();
    }

    /** Picocli quotes the words that it does not know, and a URL after a misspelt option is among them. */
    private static String withoutPasswords(String message) {
        return message.replaceAll("//\\S*@", "//...@");
    }

    private static String describe(Throwable failure) {
        if (failure instanceof VnstreamException) {
            return String.valueOf(failure.getMessage());
        }
        if (failure instanceof OutOfMemoryError) {
            return "out of memory: allow more with JAVA_OPTS=-Xmx4g, for example";
        }
        return "unexpected failure: " + failure + ". VNSTREAM_LOG=debug shows where";
    }

    static final class VersionProvider implements IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {Version.line()};
        }
    }
}
