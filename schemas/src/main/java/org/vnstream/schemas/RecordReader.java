package org.vnstream.schemas;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.io.Decoder;
import org.apache.avro.io.ResolvingDecoder;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.Event;

/** Avro's reader, but that an array of floats or ints becomes a column without being boxed. For one thread. */
final class RecordReader extends SpecificDatumReader<SpecificRecord> {
    private @Nullable Decoder bytes;
    private byte[] scratch = new byte[0];

    /** For a schema of vnstream's own, of any version. */
    RecordReader(@Nullable Schema written, Schema current) {
        this(written, current, current.isUnion() || current.equals(Event.getClassSchema()));
    }

    /** {@code inBulk} says that the writer's arrays of numbers have the same type of item as ours. */
    RecordReader(@Nullable Schema written, Schema current, boolean inBulk) {
        super(written, current, inBulk ? RecordTypes.COLUMN_MODEL : RecordTypes.MODEL);
    }

    /** A container file calls this with its schema. The bulk copy is right only for layouts that are known. */
    @Override
    public void setSchema(Schema written) {
        for (Schema record : written.isUnion() ? written.getTypes() : List.of(written)) {
            long fingerprint = SchemaNormalization.parsingFingerprint64(record);
            List<WireForm> known =
                    RecordTypes.named(record.getFullName()).map(WireForm::all).orElse(List.of());
            if (known.stream().noneMatch(form -> form.fingerprint() == fingerprint)) {
                throw new VnstreamException(
                        "its Avro schema " + record.getFullName() + " is not one that this version of vnstream knows");
            }
        }
        super.setSchema(written);
    }

    @Override
    public SpecificRecord read(@Nullable SpecificRecord reuse, Decoder in) throws IOException {
        bytes = in;
        return super.read(reuse, in);
    }

    @Override
    protected Object readArray(Object old, Schema expected, ResolvingDecoder in) throws IOException {
        // The resolving decoder reads only the counts of the array's blocks. The items are read from the plain decoder
        // under it, which avoids a call and a boxed number for each.
        return switch (expected.getElementType().getType()) {
            case FLOAT -> readFloats(in, Objects.requireNonNull(bytes));
            case INT -> readInts(in, Objects.requireNonNull(bytes));
            default -> super.readArray(old, expected, in);
        };
    }

    private static List<Integer> readInts(ResolvingDecoder in, Decoder raw) throws IOException {
        int[] values = new int[0];
        int size = 0;
        for (long count = in.readArrayStart(); count != 0; count = in.arrayNext()) {
            int end = size + blockOf(count, 1, "ints", raw);
            if (end > values.length) {
                values = Arrays.copyOf(values, Math.max(end, 2 * size));
            }
            while (size < end) {
                values[size++] = raw.readInt();
            }
        }
        return IntColumn.of(size == values.length ? values : Arrays.copyOf(values, size));
    }

    private static int blockOf(long count, int leastBytes, String items, Decoder raw) throws EOFException {
        if (count < 0 || count > raw.remainingBytes() / leastBytes) {
            throw new EOFException(
                    "an array claims " + count + " " + items + " and " + raw.remainingBytes() + " bytes remain");
        }
        return (int) count;
    }

    private List<Float> readFloats(ResolvingDecoder in, Decoder raw) throws IOException {
        float[] values = new float[0];
        int size = 0;
        for (long count = in.readArrayStart(); count != 0; count = in.arrayNext()) {
            int block = blockOf(count, Float.BYTES, "floats", raw);
            if (size + block > values.length) {
                values = Arrays.copyOf(values, Math.max(size + block, 2 * size));
            }
            if (scratch.length < block * Float.BYTES) {
                scratch = new byte[block * Float.BYTES];
            }
            raw.readFixed(scratch, 0, block * Float.BYTES);
            ByteBuffer.wrap(scratch)
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .asFloatBuffer()
                    .get(values, size, block);
            size += block;
        }
        return FloatColumn.of(size == values.length ? values : Arrays.copyOf(values, size));
    }
}
