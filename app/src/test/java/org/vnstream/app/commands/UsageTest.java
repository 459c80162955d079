package org.vnstream.app.commands;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.vnstream.app.broker.Ports;
import org.vnstream.app.rig.Cli;
import org.vnstream.app.station.DataFolder;

class UsageTest {
    @Test
    void everyCommandIsListedInAGroupAndItsHelpBeginsWithAnExampleThatParses() {
        String help = Cli.run("--help").succeeded().out();
        List<String> commands = Pattern.compile("(?m)^  ([a-z-]{3,}) ")
                .matcher(help)
                .results()
                .map(one -> one.group(1))
                .filter(name -> !name.startsWith("-"))
                .toList();
        assertThat(help).contains("Work on files:", "Watch a run:");
        assertThat(commands).hasSize(30);
        for (String command : commands) {
            String example = Cli.run(command, "--help")
                    .succeeded()
                    .out()
                    .lines()
                    .findFirst()
                    .orElseThrow();
            assertThat(example).startsWith("Example: vnstream " + command);
            Cli.run((Object[])
                            (example.replace("Example: vnstream ", "").replaceAll("'.*'", "note") + " --print-config")
                                    .split(" "))
                    .succeeded();
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            simulate  | --harmonics 2,9                | 1 to 8
            simulate  | --window 10                    | a duration with its unit
            simulate  | --window 0s                    | the window must be
            simulate  | --flow 2:0.2                   | --flow
            simulate  | --flow 2=0.9                   | v2 must be
            simulate  | --multiplicity 9..3            | from 9 to 3
            simulate  | --classes size:1,2             | multiplicity:, centrality:, impact: or
            simulate  | --pt-min NaN                   | a number
            simulate  | --check flow=20%,10%,off       | would never warn
            simulate  | --speed fast                   | --speed
            simulate  | --weak-sector 10..20:5@1s      | a loss from 0 to 1
            simulate  | --events 5 --duration 1s       | not both
            simulate  | --no-wait                      | needs --bootstrap-server
            simulate  | --output events.txt            | .avro or .csv
            simulate  | --evnts 5                      | --events
            demo      | --http-host 192.0.2.1          | --http-public
            serve     | --http-port 70000              | --http-port must be
            change    | --run r --note n               | nothing would change
            change    | --run r --note n --mask 1..x   | --mask
            change    | --run r --new-baseline         | --note
            delete    | --run r --note n               | --yes
            runs      | --sink ftp://127.0.0.1         | --sink needs a valid URL
            record    | --run r                        | --output
            """)
    void wrongUsageExitsWith2AndNamesTheCause(String command, String options, String cause) {
        assertThat(Cli.run(command, options).failed(2, cause).out()).isEmpty();
    }

    @Test
    void theListOfCommandsHasTheirHeadersAndAMistypedOneGetsASuggestion() {
        assertThat(Cli.run("--help").succeeded().out()).containsPattern("alerts +List the alerts that fire");
        Cli.run("analyze").failed(2, "Did you mean: vnstream analyse");
    }

    @Test
    void aMisspeltOptionDoesNotShowThePasswordInItsUrl() {
        assertThat(Cli.run("serve", "--schema-registy http://me:secret@127.0.0.1")
                        .failed(2, "--schema-registy")
                        .err())
                .doesNotContain("secret");
    }

    @Test
    void noCommandIsWrongUsage() {
        Cli.run().failed(2, "Usage: vnstream");
    }

    @Test
    void aPortThatIsTakenIsNamed(@TempDir Path folder) throws IOException {
        try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            int port = taken.getLocalPort();
            Cli.run("broker", "--data-dir", folder, "--kafka-port", port).failed(1, "port " + port + " is taken");
            Cli.run("serve", "--data-dir", folder, "--kafka-port 0 --http-port", port)
                    .failed(1, String.valueOf(port), "--http-port");
        }
    }

    @Test
    void aClusterThatCannotBeReachedIsNamed() {
        String nobody = Ports.LOOPBACK + ":" + Ports.free();
        Cli.run("simulate", "--bootstrap-server", nobody).failed(1, "cannot reach Kafka at " + nobody);
    }

    @Test
    void aDataFolderServesOneProcessAtATime(@TempDir Path folder) {
        try (DataFolder held = DataFolder.at(folder)) {
            held.take(DataFolder.Role.BROKER);
            Cli.run("broker", "--kafka-port 0 --data-dir", folder).failed(1, "another broker is using");
        }
    }
}
