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
import org.vnstream.avro.state.JobSums;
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

    /**
     * The list is of classes and not of schemas, because parsing all schemas is slow, and work on files needs only a
     * few.
     */
    private static final List<Class<?>> TYPES = List.of(
            Event.class,
            PackedEvent.class,
            RunStart.class,
            ProgressMark.class,
            RunEnd.class,
            Change.class,
            Heartbeat.class,
            Fit.class,
            Rejection.class,
            Summary.class,
            Alert.class,
            RunEntry.class,
            RunOpening.class,
            PartitionRun.class,
            PartialSums.class,
            PartitionPassed.class,
            PartitionEnded.class,
            PartitionChanged.class,
            WindowSamples.class,
            RecordRefused.class,
            PartitionNotes.class,
            ReadPosition.class,
            PartitionLoss.class,
            SeenNumbers.class,
            RunLedger.class,
            ClassChecks.class,
            ClassMemory.class,
            JobSums.class);

    /** A schema that a record was written with, and today's schema of the same record. */
    record Version(Schema written, Schema current) {}

    private RecordTypes() {}

    static List<Schema> current() {
        return TYPES.stream().map(MODEL::getSchema).toList();
    }

    /** Today's schema of the record with this full name. */
    static Optional<Schema> named(String name) {
        return TYPES.stream()
                .filter(type -> type.getName().equals(name))
                .findFirst()
                .map(MODEL::getSchema);
    }

    static long fingerprint(Schema current) {
        return SchemaNormalization.parsingFingerprint64(named(current.getFullName())
                .orElseThrow(() ->
                        new IllegalArgumentException(current.getFullName() + " travels only inside another record")));
    }

    static Optional<Version> byFingerprint(long fingerprint) {
        return Optional.ofNullable(Today.ALL.get(fingerprint))
                .or(() -> Optional.ofNullable(Released.ALL.get(fingerprint)));
    }

    private static SpecificData model() {
        SpecificData model = new SpecificData(RecordTypes.class.getClassLoader());
        model.addLogicalTypeConversion(new TimeConversions.TimestampMillisConversion());
        model.setCustomCoders(false);
        return model;
    }

    /** Parsed only when a record is to be known by its fingerprint alone. */
    private static final class Today {
        static final Map<Long, Version> ALL = current().stream()
                .collect(Collectors.toMap(RecordTypes::fingerprint, schema -> new Version(schema, schema)));
    }

    /** Parsed only when a record of an older version turns up. */
    private static final class Released {
        static final Map<Long, Version> ALL = new HashMap<>();

        static {
            for (Schema current : current()) {
                Releases.of(current)
                        .forEach(old ->
                                ALL.put(SchemaNormalization.parsingFingerprint64(old), new Version(old, current)));
            }
        }
    }
}
