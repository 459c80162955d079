package org.vnstream.processor;

import java.nio.file.Path;
import org.vnstream.avro.RunSettings;
import org.vnstream.schemas.VnstreamException;

/**
 * How one processor runs. Only {@code defaults} can change a result.
 *
 * @param stateDir its own folder, which holds only copies of what is in Kafka
 * @param defaults the settings of runs that come without a start
 */
public record ProcessorOptions(Path stateDir, int threads, RunSettings defaults) {
    public ProcessorOptions {
        if (threads < 1 || threads > 1024) {
            throw new VnstreamException("the number of threads must be from 1 to 1024, not " + threads);
        }
    }
}
