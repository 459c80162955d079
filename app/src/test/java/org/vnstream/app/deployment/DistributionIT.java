package org.vnstream.app.deployment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.vnstream.app.rig.Child;
import org.vnstream.app.rig.Cli;
import org.vnstream.app.rig.Programs;

/** The archive that {@code mvn package} makes, unpacked far from the checkout. */
class DistributionIT {
    private static final String NAME = "vnstream-" + System.getProperty("vnstream.version");

    @TempDir
    private static Path folder;

    private static Path home;

    @BeforeAll
    static void unpack() throws IOException {
        Path target = Files.createDirectory(folder.resolve("with a blank"));
        assertThat(Programs.succeeds(
                        "tar", "-xzf", Path.of("target", NAME + ".tar.gz").toString(), "-C", target.toString()))
                .isTrue();
        home = target.resolve(NAME);
        Files.createSymbolicLink(folder.resolve("link"), home.resolve("bin/vnstream"));
        Cli.run("simulate", "--events 20 --output", folder.resolve("events.avro"))
                .succeeded();
    }

    @Test
    void itReplaysAFileFromAnotherFolderThroughALink() {
        replayOn(Path.of(System.getProperty("java.home")));
    }

    @Test
    void itReplaysAFileOnJava25() throws IOException {
        Path jvms = Path.of("/usr/lib/jvm");
        assumeTrue(Files.isDirectory(jvms), "no folder of Java installations");
        try (Stream<Path> installed = Files.list(jvms)) {
            Optional<Path> java25 = installed
                    .filter(one -> one.getFileName().toString().matches(".*-25\\b.*"))
                    .findFirst();
            assumeTrue(java25.isPresent(), "Java 25 is not installed");
            replayOn(java25.orElseThrow());
        }
    }

    @Test
    void anArchiveOfClassesIsUsedAndADamagedOneIsPassedOverInSilence() throws IOException {
        assertThat(launch("", "--archive-classes", "client")).isEmpty();
        assertThat(launch("-Xlog:class+load", "--version")).contains("source: shared objects file (top)");

        Path archive;
        try (Stream<Path> files = Files.list(home.resolve("lib"))) {
            archive = files.filter(file -> file.toString().endsWith("-client.jsa"))
                    .findFirst()
                    .orElseThrow();
        }
        byte[] bytes = Files.readAllBytes(archive);
        byte[] cutShort = Arrays.copyOf(bytes, bytes.length / 2);
        Arrays.fill(bytes, bytes.length / 10, bytes.length / 2, (byte) 0x55);
        for (byte[] damaged : List.of(bytes, cutShort)) {
            Files.delete(archive);
            Files.write(archive, damaged);
            assertThat(launch("", "--help")).isEqualTo(Cli.run("--help").out());
        }
    }

    @Test
    void theLibraryExampleCompilesAndRunsWithTheEstimatorAlone(@TempDir Path classes) throws IOException {
        Path source = home.resolve("examples/library/src/main/java/org/vnstream/example/FitOneEvent.java");
        String classPath;
        try (Stream<Path> jars = Files.list(home.resolve("lib"))) {
            classPath = jars.map(Path::toString)
                    .filter(jar -> jar.matches(".*/(vnstream-estimator|commons-math3|jspecify)-[^/]*"))
                    .collect(Collectors.joining(File.pathSeparator));
        }
        assertThat(ToolProvider.getSystemJavaCompiler()
                        .run(null, null, null, "-cp", classPath, "-d", classes.toString(), source.toString()))
                .isZero();
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        try (Child example = new Child(
                folder,
                Map.of(),
                List.of(java, "-cp", classPath + File.pathSeparator + classes, "org.vnstream.example.FitOneEvent"))) {
            assertThat(example.awaitExit()).as(example::output).isZero();
            assertThat(home.resolve("docs/library.md"))
                    .content()
                    .contains(example.output().lines().toList());
        }
    }

    /** What the start script prints on both streams. It must succeed. */
    private static String launch(String javaOptions, String... args) {
        List<String> command = new ArrayList<>(List.of(args));
        command.add(0, folder.resolve("link").toString());
        Map<String, String> environment =
                Map.of("JAVA_HOME", System.getProperty("java.home"), "JAVA_OPTS", javaOptions);
        try (Child child = new Child(folder, environment, command)) {
            assertThat(child.awaitExit()).as(child::output).isZero();
            return child.output();
        }
    }

    private static void replayOn(Path javaHome) {
        List<String> command = List.of(folder.resolve("link").toString(), "replay", "events.avro");
        try (Child replay = new Child(folder, Map.of("JAVA_HOME", javaHome.toString()), command)) {
            assertThat(replay.awaitExit()).as(replay::output).isZero();
            assertThat(replay.output()).contains("COMPLETE", "20 sent, 20 fitted", "vector");
            // The JVM's notice of the Vector API cannot be turned off.
            assertThat(replay.output().lines().filter(line -> line.contains("WARN")))
                    .allMatch(line -> line.contains("incubator"));
        }
    }
}
