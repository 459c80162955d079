package org.vnstream.app.deployment;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.vnstream.app.rig.Cli;
import org.vnstream.app.rig.Programs;

class ScriptsTest {
    @Test
    void theScriptForWindowsHasEveryJvmOptionOfTheOther() throws IOException {
        List<String> options = Pattern.compile("(?<![*])-(XX:|D|Xmx)[\\w.+=:]+")
                .matcher(Files.readString(Cli.ROOT.resolve("src/bin/vnstream")))
                .results()
                .map(MatchResult::group)
                .toList();
        assertThat(options).hasSizeGreaterThan(5);
        assertThat(Cli.ROOT.resolve("src/bin/vnstream.cmd"))
                .content()
                .contains(options)
                .contains("unsafe on Windows");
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
