package org.vnstream.app.deployment;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.vnstream.app.rig.Child;
import org.vnstream.app.rig.Cli;
import org.vnstream.app.rig.Programs;

class ScriptsTest {
    @Test
    void theScriptForWindowsHasEveryJvmOptionOfTheOtherButThoseForArchives() throws IOException {
        List<String> options = Pattern.compile("(?<![*])-(XX:|D|Xmx)[\\w.+=:]+")
                .matcher(Files.readString(Cli.ROOT.resolve("src/bin/vnstream")))
                .results()
                .map(MatchResult::group)
                .filter(option -> !option.matches(".*(Archive|Shared|AOT).*"))
                .toList();
        assertThat(options).hasSizeGreaterThan(5);
        assertThat(Cli.ROOT.resolve("src/bin/vnstream.cmd"))
                .content()
                .contains(options)
                .contains("unsafe on Windows");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            analyse run.avro           | true  | false
            analyse -- --help          | true  | false
            serve                      | true  | false
            simulate                   | true  | false
            simulate --output run.avro | false | false
            sink                       | false | false
            analyse run.avro --help    | false | true
            alerts                     | false | true
            --version                  | false | true
            """)
    void onlyCommandsThatFitGetTheVectorModuleAndOnlyBriefOnesLoseTheOptimisingCompiler(
            String words, boolean fits, boolean brief, @TempDir Path javaHome) throws IOException {
        Path java = Files.createDirectory(javaHome.resolve("bin")).resolve("java");
        Files.createSymbolicLink(java, Path.of("/bin/echo"));
        List<String> command = new ArrayList<>(List.of(words.split(" ")));
        command.add(0, Cli.ROOT.resolve("src/bin/vnstream").toString());
        try (Child script = new Child(javaHome, Map.of("JAVA_HOME", javaHome.toString(), "JAVA_OPTS", ""), command)) {
            assertThat(script.awaitExit()).as(script::output).isZero();
            assertThat(script.output()).endsWith("vnstream.jar " + words + "\n");
            assertThat(script.output().contains("jdk.incubator.vector")).isEqualTo(fits);
            assertThat(script.output().contains("TieredStopAtLevel")).isEqualTo(brief);
        }
    }

    @Test
    void aCheckoutAsOnWindowsKeepsTheScriptsLineEnds(@TempDir Path folder) throws IOException {
        Programs.require(Programs.succeeds("git", "--version"), "git");
        List<String> scripts =
                List.of("vnstream", "src/bin/vnstream", ".ci/run", "benchmarks/run", "benchmarks/files.sh");
        Files.copy(Cli.ROOT.resolve(".gitattributes"), folder.resolve(".gitattributes"));
        for (String script : scripts) {
            Files.createDirectories(folder.resolve(script).getParent());
            Files.copy(Cli.ROOT.resolve(script), folder.resolve(script));
        }
        String at = folder.toString();
        assertThat(Programs.succeeds("git", "init", at)
                        && Programs.succeeds("git", "-C", at, "add", ".")
                        && Programs.succeeds(
                                "git", "-C", at, "-c", "core.autocrlf=true", "checkout-index", "-a", "--prefix=out/"))
                .isTrue();
        assertThat(scripts)
                .allSatisfy(script ->
                        assertThat(folder.resolve("out/" + script)).content().doesNotContain("\r"));
    }
}
