package org.vnstream.sink.history;

import java.util.List;
import java.util.Map;
import org.apache.avro.specific.SpecificRecord;

/**
 * Summaries and alerts that were read together, and are stored together with the positions after them.
 *
 * @param origin tells one life of the topics from another: revisions and offsets start again in each
 */
public record Batch(String origin, List<SpecificRecord> records, Map<String, Long> positions) {}
