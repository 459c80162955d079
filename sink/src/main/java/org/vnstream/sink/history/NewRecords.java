package org.vnstream.sink.history;

import java.util.List;
import java.util.Map;
import org.vnstream.avro.Alert;
import org.vnstream.avro.Summary;

/**
 * What a batch held that the history did not have.
 *
 * @param replaced by run, the summary of all classes that stood before the batch, if the batch revised it
 */
public record NewRecords(List<Summary> summaries, List<Alert> alerts, Map<String, Summary> replaced) {}
