package org.vnstream.app.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.vnstream.app.rig.Cli;
import org.vnstream.app.rig.Pipeline;

class ReferenceFromKafkaTest {
    @Test
    void aReferenceFromKafkaWarnsThatPeoplesFlagsAreNotSeen(@TempDir Path folder) {
        try (Pipeline pipeline = new Pipeline(folder, 1).withProcessor()) {
            String usual =
                    "--preset lhc --events 400 --multiplicity 200 --window 1s --bootstrap-server " + pipeline.cluster();
            Cli.run("simulate", usual, "--run first").succeeded();
            Cli second = Cli.run("simulate", usual, "--seed 2 --no-wait --reference first")
                    .succeeded();
            assertThat(second.err()).contains("warning: first is read from Kafka", "flags", "--reference-from");
        }
    }
}
