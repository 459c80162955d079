package org.vnstream.app.rig;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;

/** Other programs that some tests need. */
public final class Programs {
    /** Debian's packages install for this one, which need not be the first on the path. */
    public static final String PYTHON = "/usr/bin/python3";

    private Programs() {}

    /** Skips the test, and says so, unless the program is there. With {@code -Dvnstream.requireTools} it fails. */
    public static void require(boolean present, String what) {
        if (!present) {
            assertThat(Boolean.getBoolean("vnstream.requireTools"))
                    .as(what + " is required, and is missing")
                    .isFalse();
            System.err.println("Skipping a test, because " + what + " is missing.");
        }
        assumeTrue(present, what + " is missing");
    }

    public static boolean succeeds(String... command) {
        try {
            Process process = new ProcessBuilder(command)
                    .redirectErrorStream(true)
                    .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                    .start();
            return process.onExit().join().exitValue() == 0;
        } catch (IOException e) {
            return false;
        }
    }
}
