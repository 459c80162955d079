package org.vnstream.sink;

import java.util.function.Function;
import org.vnstream.avro.AcceptanceSpec;

/**
 * What lets a sink change runs. It comes from outside, since the sink knows neither the analysis nor file formats.
 *
 * @param acceptanceTables reads the text of an acceptance table, or throws a {@link org.vnstream.schemas.VnstreamException}
 */
public record Controls(RunControl runs, Function<String, AcceptanceSpec> acceptanceTables) {}
