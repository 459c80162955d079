package org.vnstream.processor.merging;

import java.util.List;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.SampleEvent;
import org.vnstream.avro.state.ClassChecks;
import org.vnstream.avro.state.ClassMemory;
import org.vnstream.avro.state.RunLedger;
import org.vnstream.avro.state.RunOpening;
import org.vnstream.avro.state.WindowSamples;

/**
 * One run's stored records. Each has a key of its own, because the ledger changes all the time and the large records
 * seldom.
 */
record RunRecords(KeyValueStore<String, SpecificRecord> store, String run) {
    @Nullable
    RunOpening opening() {
        return (RunOpening) store.get("opening/" + run);
    }

    RunLedger ledger() {
        return (RunLedger) store.get("ledger/" + run);
    }

    @Nullable
    ClassChecks checks(int classIndex) {
        return (ClassChecks) store.get("checks/" + classIndex + "/" + run);
    }

    @Nullable
    ClassMemory memory(int classIndex) {
        return (ClassMemory) store.get("memory/" + classIndex + "/" + run);
    }

    List<SampleEvent> samples(long windowMs) {
        return store.get("samples/" + windowMs + "/" + run) instanceof WindowSamples kept
                ? kept.getSamples()
                : List.of();
    }

    void save(long windowMs, @Nullable WindowSamples samples) {
        store.put("samples/" + windowMs + "/" + run, samples);
    }

    void save(RunOpening opening) {
        store.put("opening/" + run, opening);
    }

    void save(RunLedger ledger) {
        store.put("ledger/" + run, ledger);
    }

    void save(int classIndex, ClassChecks checks, @Nullable ClassMemory memory) {
        store.put("memory/" + classIndex + "/" + run, memory);
        store.put("checks/" + classIndex + "/" + run, checks);
    }
}
