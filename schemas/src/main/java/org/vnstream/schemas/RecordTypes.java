package org.vnstream.schemas;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.data.TimeConversions;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.util.ClassSecurityValidator;
import org.vnstream.avro.Alert;
import org.vnstream.avro.Change;
import org.vnstream.avro.Event;
import org.vnstream.avro.Fit;
import org.vnstream.avro.Heartbeat;
import org.vnstream.avro.PackedEvent;
import org.vnstream.avro.ProgressMark;
import org.vnstream.avro.Rejection;
import org.vnstream.avro.RunEnd;
import org.vnstream.avro.RunEntry;
import org.vnstream.avro.RunStart;
import org.vnstream.avro.Summary;
import org.vnstream.avro.released.Releases;
import org.vnstream.avro.state.ClassChecks;
import org.vnstream.avro.state.ClassMemory;
import org.vnstream.avro.state.PartialSums;
import org.vnstream.avro.state.PartitionChanged;
import org.vnstream.avro.state.PartitionEnded;
import org.vnstream.avro.state.PartitionLoss;
import org.vnstream.avro.state.PartitionNotes;
import org.vnstream.avro.state.PartitionPassed;
import org.vnstream.avro.state.PartitionRun;
import org.vnstream.avro.state.ReadPosition;
import org.vnstream.avro.state.RecordRefused;
import org.vnstream.avro.state.RunLedger;
import org.vnstream.avro.state.RunOpening;
import org.vnstream.avro.state.SeenNumbers;
import org.vnstream.avro.state.WindowSamples;

/** The records that travel or are stored on their own, in every version ever released. It stands in for a registry. */
final class RecordTypes {
    static final SpecificData MODEL = model();

    /** For writing: the generated classes write themselves. Their own readers would trust the lengths on the wire. */
    static final SpecificData WRITING_MODEL = model();

    /** For events: Avro's fast reader would bypass the bulk copy of their columns. */
    static final SpecificData COLUMN_MODEL = model();

    static {
        // Avro loads no generated class that it has not been told to trust.
        ClassSecurityValidator.setGlobal(ClassSecurityValidator.composite(
                ClassSecurityValidator.getGlobal(), type -> type.getName().startsWith("org.vnstream.avro.")));
        MODEL.setFastReaderEnabled(true);
        WRITING_MODEL.setCustomCoders(true);
        COLUMN_MODEL.setFastReaderEnabled(false);
    }

    static final List<Schema> CURRENT = List.of(
            Event.getClassSchema(),
            PackedEvent.getClassSchema(),
            RunStart.getClassSchema(),
            ProgressMark.getClassSchema(),
            RunEnd.getClassSchema(),
            Change.getClassSchema(),
            Heartbeat.getClassSchema(),
            Fit.getClassSchema(),
            Rejection.getClassSchema(),
            Summary.getClassSchema(),
            Alert.getClassSchema(),
            RunEntry.getClassSchema(),
            RunOpening.getClassSchema(),
            PartitionRun.getClassSchema(),
            PartialSums.getClassSchema(),
            PartitionPassed.getClassSchema(),
            PartitionEnded.getClassSchema(),
            PartitionChanged.getClassSchema(),
            WindowSamples.getClassSchema(),
            RecordRefused.getClassSchema(),
            PartitionNotes.getClassSchema(),
            ReadPosition.getClassSchema(),
            PartitionLoss.getClassSchema(),
            SeenNumbers.getClassSchema(),
            RunLedger.getClassSchema(),
            ClassChecks.getClassSchema(),
            ClassMemory.getClassSchema());

    /** A schema that a record was written with, and today's schema of the same record. */
    record Version(Schema written, Schema current) {}

    private static final Map<String, Long> FINGERPRINTS =
            CURRENT.stream().collect(Collectors.toMap(Schema::getFullName, SchemaNormalization::parsingFingerprint64));

    private static final Map<Long, Version> TODAY =
            CURRENT.stream().collect(Collectors.toMap(RecordTypes::fingerprint, schema -> new Version(schema, schema)));

    private RecordTypes() {}

    static long fingerprint(Schema current) {
        Long fingerprint = FINGERPRINTS.get(current.getFullName());
        if (fingerprint == null) {
            throw new IllegalArgumentException(current.getFullName() + " travels only inside another record");
        }
        return fingerprint;
    }

    static Optional<Version> byFingerprint(long fingerprint) {
        return Optional.ofNullable(TODAY.get(fingerprint)).or(() -> Optional.ofNullable(Released.ALL.get(fingerprint)));
    }

    private static SpecificData model() {
        SpecificData model = new SpecificData(RecordTypes.class.getClassLoader());
        model.addLogicalTypeConversion(new TimeConversions.TimestampMillisConversion());
        model.setCustomCoders(false);
        return model;
    }

    /** Parsed only when a record of an older version turns up. */
    private static final class Released {
        static final Map<Long, Version> ALL = new HashMap<>();

        static {
            for (Schema current : CURRENT) {
                Releases.of(current)
                        .forEach(old ->
                                ALL.put(SchemaNormalization.parsingFingerprint64(old), new Version(old, current)));
            }
        }
    }
}
