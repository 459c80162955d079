package org.vnstream.processor.fitting;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.streams.state.KeyValueStore;
import org.vnstream.analysis.event.GoodnessOfFit;
import org.vnstream.avro.SampleRole;
import org.vnstream.avro.state.WindowSamples;
import org.vnstream.processor.run.Outlet;
import org.vnstream.processor.run.RecentRuns;
import org.vnstream.processor.run.RunStores;
import org.vnstream.processor.run.Samples;

/** The events worth keeping that this partition has not sent on yet. They are written through to a store. */
final class PendingSamples {
    private static final String PREFIX = RunStores.NOT_A_RUN + "samples/";
    private static final int MOST_WINDOWS = 1000;

    private final KeyValueStore<String, SpecificRecord> store;
    private final Outlet outlet;
    /** By window and run. */
    private final Map<String, WindowSamples> unsent = new LinkedHashMap<>();
    /**
     * The best ranks so far in each window, by role. If a window drops out of this map, a few events too many are sent,
     * and the merge stage drops them.
     */
    private final Map<String, Map<SampleRole, double[]>> ranks = new RecentRuns<>(MOST_WINDOWS);

    PendingSamples(KeyValueStore<String, SpecificRecord> store, Outlet outlet) {
        this.store = store;
        this.outlet = outlet;
        RunStores.startingWith(store, PREFIX)
                .forEach(entry -> unsent.put(entry.key.substring(PREFIX.length()), (WindowSamples) entry.value));
    }

    void offer(String run, long windowMs, GoodnessOfFit.SectorCounts event) {
        String key = windowMs + "/" + run;
        Map<SampleRole, double[]> known = ranks.computeIfAbsent(key, unused -> new EnumMap<>(SampleRole.class));
        for (SampleRole role : SampleRole.values()) {
            double[] best = known.computeIfAbsent(
                    role,
                    unused -> DoubleStream.generate(() -> Double.MAX_VALUE)
                            .limit(Samples.EACH_ROLE)
                            .toArray());
            double rank = event.rank(role);
            if (rank <= best[best.length - 1]) {
                best[best.length - 1] = rank;
                Arrays.sort(best);
                WindowSamples window = unsent.computeIfAbsent(
                        key,
                        unused -> new WindowSamples(outlet.context().taskId().partition(), windowMs, List.of()));
                window.setSamples(Samples.best(window.getSamples(), List.of(event.sample(role))));
                store.put(PREFIX + key, window);
            }
        }
    }

    void sendAll() {
        unsent.forEach((key, window) -> {
            outlet.send(key.substring(key.indexOf('/') + 1), window);
            store.put(PREFIX + key, null);
        });
        unsent.clear();
    }
}
