package org.vnstream.processor.merging;

import java.nio.ByteBuffer;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.kafka.common.utils.Bytes;
import org.jspecify.annotations.Nullable;
import org.vnstream.analysis.RunAnalysis;
import org.vnstream.analysis.sums.Sums;
import org.vnstream.analysis.sums.SumsCodec;
import org.vnstream.processor.run.WriteBehind;

/** The stored sums of a merge task, of which those used last are held as objects. Whoever changes one must put it back. */
final class SumsCache {
    /**
     * The most numbers to hold as objects. They take 24 MB, which is enough for the totals and recent windows of
     * several runs with many classes. On a small heap the limit is a thirtieth of the heap.
     */
    private static final long MOST_NUMBERS =
            Math.min(3_000_000, Runtime.getRuntime().maxMemory() / 30 / Double.BYTES);

    final WriteBehind writer;

    private final Map<Bytes, Held> held = new LinkedHashMap<>(16, 0.75f, true);
    private long numbers;

    private record Held(Sums sums, int numbers) {}

    SumsCache(WriteBehind writer) {
        this.writer = writer;
    }

    @Nullable
    Sums get(Bytes key, RunAnalysis analysis) {
        Held known = held.get(key);
        if (known != null) {
            return known.sums;
        }
        byte[] bytes = writer.store().get(key);
        return bytes == null ? null : hold(key, analysis.decode(ByteBuffer.wrap(bytes)));
    }

    /** Has the sums written before the next commit. The cache keeps the object itself, and makes no copy. */
    void put(Bytes key, Sums sums) {
        writer.put(key, () -> SumsCodec.encode(sums, 0));
        hold(key, sums);
    }

    void delete(Bytes key) {
        Held gone = held.remove(key);
        numbers -= gone == null ? 0 : gone.numbers;
        writer.delete(key);
    }

    private Sums hold(Bytes key, Sums sums) {
        Held added = new Held(sums, sums.footprint());
        Held replaced = held.put(key, added);
        numbers += added.numbers - (replaced == null ? 0 : replaced.numbers);
        Iterator<Map.Entry<Bytes, Held>> oldest = held.entrySet().iterator();
        while (numbers > MOST_NUMBERS && held.size() > 1) {
            Map.Entry<Bytes, Held> entry = oldest.next();
            writer.write(entry.getKey());
            numbers -= entry.getValue().numbers;
            oldest.remove();
        }
        return sums;
    }
}
