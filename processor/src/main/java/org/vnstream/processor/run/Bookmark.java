package org.vnstream.processor.run;

import java.util.OptionalLong;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.streams.state.KeyValueStore;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.vnstream.avro.state.ReadPosition;

/**
 * How far a task has read, kept with the state that came of it. When the group's offsets expire or are reset, Kafka
 * hands out the same records again, and this tells them from new ones.
 */
public final class Bookmark {
    private static final Logger LOG = LoggerFactory.getLogger(Bookmark.class);
    private static final String KEY = RunStores.NOT_A_RUN + "position";

    private final KeyValueStore<String, SpecificRecord> store;
    private final ReadPosition position;
    private boolean repeating;

    public Bookmark(KeyValueStore<String, SpecificRecord> store) {
        this.store = store;
        this.position = store.get(KEY) instanceof ReadPosition stored ? stored : new ReadPosition(-1L, 0L, 0L);
    }

    /** The offset of the last record read, if any has been. */
    public OptionalLong offset() {
        return position.getOffset() < 0 ? OptionalLong.empty() : OptionalLong.of(position.getOffset());
    }

    /**
     * Moves on to a record, unless it has been read before. A broker that loses its tail gives old offsets to new
     * records, so one that is stamped later than all before it is new wherever it stands.
     *
     * @param ownStamp whether a processor stamped it. Such stamps are compared apart, as a producer's may be wild
     * @return whether the record is new
     */
    public boolean advance(long offset, long stampMs, boolean ownStamp) {
        long newestMs = ownStamp ? position.getNewestOwnStampMs() : position.getNewestStampMs();
        if (offset <= position.getOffset() && stampMs <= newestMs) {
            if (!repeating) {
                LOG.warn("Offsets {} to {} have been read before, and are passed over", offset, position.getOffset());
            }
            repeating = true;
            return false;
        }
        repeating = false;
        position.setOffset(offset);
        position.setNewestStampMs(Math.max(position.getNewestStampMs(), stampMs));
        if (ownStamp) {
            position.setNewestOwnStampMs(Math.max(newestMs, stampMs));
        }
        store.put(KEY, position);
        return true;
    }
}
