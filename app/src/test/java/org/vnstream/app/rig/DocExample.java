package org.vnstream.app.rig;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Runs the shell commands under a heading of the docs, in a folder of their own and on free ports. */
public final class DocExample implements AutoCloseable {
    /** A command after its prompt, and its output. */
    private static final Pattern STEP = Pattern.compile("(?ms)^\\$ ([^\\n]*)\\n(.*?)(?=^\\$ |^```)");

    private final Path folder;
    private final Map<String, String> replacements;
    private Child service;

    /** Each key of {@code replacements} is replaced in the commands. */
    public DocExample(Path folder, Map<String, String> replacements) throws IOException {
        this.folder = folder;
        this.replacements = replacements;
        String java = Child.command(folder, List.of("-Xmx512m", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC")).stream()
                .map(word -> "'" + word + "'")
                .collect(Collectors.joining(" "));
        Path launcher = Files.writeString(folder.resolve("vnstream"), "#!/bin/sh\nexec " + java + " \"$@\"\n");
        assertThat(launcher.toFile().setExecutable(true)).isTrue();
    }

    /** Returns the dashboard of the command that is left running. Every other must succeed. */
    public Http run(String page, String heading) throws IOException {
        String text = Files.readString(Cli.ROOT.resolve("docs").resolve(page));
        int start = text.indexOf("```sh\n", text.indexOf("# " + heading + "\n")) + "```sh\n".length();
        Http dashboard = null;
        for (String line :
                text.substring(start, text.indexOf("```", start)).lines().toList()) {
            String command = replace(line.replaceFirst(" +#.*", ""), replacements);
            if (line.endsWith("# leave it running")) {
                service = new Child(folder, Map.of(), List.of("sh", "-c", "exec " + command));
                dashboard = new Http(service.awaitLine("Dashboard: "));
            } else {
                finished(command);
            }
        }
        return dashboard;
    }

    /**
     * Runs every command in a page's "console" blocks, and expects the output that stands under it. There "…" stands for any
     * text. The service that the page starts gets free ports.
     */
    public void runWithOutput(String page) throws IOException {
        String text = Files.readString(Cli.ROOT.resolve("docs").resolve(page)).replace("\\\n", "");
        Map<String, String> replaced = new HashMap<>(replacements);
        for (MatchResult step : STEP.matcher(text).results().toList()) {
            String command = replace(step.group(1), replaced);
            if (command.endsWith(" serve")) {
                service = new Child(
                        folder, Map.of(), List.of("sh", "-c", "exec " + command + " --kafka-port 0 --http-port 0"));
                replaced.put("127.0.0.1:9092", service.awaitLine("Kafka: "));
                String dashboard = service.awaitLine("Dashboard: ");
                replaced.put("http://127.0.0.1:8080/", dashboard);
                Stream.of(" alerts", " quality")
                        .forEach(word -> replaced.put("vnstream" + word, "vnstream" + word + " --sink " + dashboard));
                assertPrints(service, replace(step.group(2), replaced));
            } else if (command.contains(" --sink ")) {
                // A reader is slower to type than the sink is to hear of the run's end.
                Published.eventually(() -> assertPrints(finished(command), step.group(2)));
            } else {
                assertPrints(finished(command), step.group(2));
            }
        }
        assertThat(service).as("the page starts a service").isNotNull();
    }

    private Child finished(String command) {
        Child child = new Child(folder, Map.of(), List.of("sh", "-c", "exec " + command));
        assertThat(child.awaitExit()).as(child::output).isZero();
        return child;
    }

    private static void assertPrints(Child child, String shown) {
        String pattern = Stream.of(shown.strip().split("\\s*…\\s*", -1))
                .map(Pattern::quote)
                .collect(Collectors.joining(".*"));
        assertThat(child.output()).containsPattern(Pattern.compile(pattern, Pattern.DOTALL));
    }

    private static String replace(String text, Map<String, String> replacements) {
        String replaced = text;
        for (Map.Entry<String, String> one : replacements.entrySet()) {
            replaced = replaced.replace(one.getKey(), one.getValue());
        }
        return replaced;
    }

    @Override
    public void close() {
        if (service != null) {
            service.close();
        }
    }
}
