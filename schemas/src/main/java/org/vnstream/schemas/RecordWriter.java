package org.vnstream.schemas;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.apache.avro.Schema;
import org.apache.avro.io.BinaryData;
import org.apache.avro.io.Encoder;
import org.apache.avro.specific.SpecificDatumWriter;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** Avro's writer, but that columns are written in bulk. For binary encoders only. */
final class RecordWriter extends SpecificDatumWriter<SpecificRecord> {
    private static final int MOST_INT_BYTES = 5;

    /**
     * {@code isCurrent} says whether the schema is today's. Only then can the generated classes write themselves, which
     * is faster.
     */
    RecordWriter(Schema schema, boolean isCurrent) {
        super(schema, isCurrent ? RecordTypes.WRITING_MODEL : RecordTypes.MODEL);
    }

    @Override
    protected void writeArray(Schema schema, Object datum, Encoder out) throws IOException {
        if (datum instanceof FloatColumn column) {
            ByteBuffer bytes = ByteBuffer.allocate(column.size() * Float.BYTES).order(ByteOrder.LITTLE_ENDIAN);
            bytes.asFloatBuffer().put(FloatColumn.values(column));
            writeBlock(column.size(), bytes.array(), bytes.capacity(), out);
        } else if (datum instanceof IntColumn column) {
            byte[] bytes = new byte[column.size() * MOST_INT_BYTES];
            int length = 0;
            for (int value : IntColumn.values(column)) {
                length += BinaryData.encodeInt(value, bytes, length);
            }
            writeBlock(column.size(), bytes, length, out);
        } else {
            super.writeArray(schema, datum, out);
        }
    }

    private static void writeBlock(int count, byte[] items, int length, Encoder out) throws IOException {
        out.writeArrayStart();
        out.setItemCount(count);
        out.writeFixed(items, 0, length);
        out.writeArrayEnd();
    }

    /** An optional field needs no look-up of the value's type by name, which is most of the cost of writing it. */
    @Override
    protected int resolveUnion(Schema union, @Nullable Object datum) {
        if (union.getTypes().size() == 2 && union.getTypes().get(0).getType() == Schema.Type.NULL) {
            return datum == null ? 0 : 1;
        }
        return super.resolveUnion(union, datum);
    }
}
