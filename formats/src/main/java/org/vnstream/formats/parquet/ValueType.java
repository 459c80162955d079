package org.vnstream.formats.parquet;

import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;
import org.apache.parquet.column.values.ValuesReader;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.vnstream.formats.binary.LeafReader;
import org.vnstream.formats.columns.Field;

/**
 * What the values of a column mean, and how the next is taken from a page. A text has neither way.
 *
 * @param whole for integers, which would lose bits as doubles
 */
record ValueType(
        String name,
        @Nullable ToDoubleFunction<ValuesReader> number,
        @Nullable ToLongFunction<ValuesReader> whole) {
    private static final String TIME = "time in ms";
    private static final long JULIAN_DAY_OF_1970 = 2_440_588;

    /** Null for bytes that are neither a number nor a text. */
    static @Nullable ValueType of(SchemaElement node) {
        LogicalType logical = Objects.requireNonNullElseGet(node.logicalType, LogicalType::new);
        if (node.converted_type == ConvertedType.DECIMAL || logical.isSetDECIMAL()) {
            double unit = Math.pow(10, logical.isSetDECIMAL() ? logical.getDECIMAL().scale : node.scale);
            return real(
                    "decimal",
                    switch (node.type) {
                        case INT32 -> in -> in.readInteger() / unit;
                        case INT64 -> in -> (double) in.readLong() / unit;
                        default -> in -> new BigInteger(in.readBytes().getBytes()).doubleValue() / unit;
                    });
        }
        boolean unsigned = logical.isSetINTEGER()
                ? !logical.getINTEGER().isSigned
                : node.converted_type != null && node.converted_type.name().startsWith("UINT");
        long inAMilli = ticksInAMillisecond(node.converted_type, logical);
        return switch (node.type) {
            case BOOLEAN -> integer("bool", in -> in.readBoolean() ? 1 : 0);
            case INT32 ->
                unsigned
                        ? integer("uint32", in -> Integer.toUnsignedLong(in.readInteger()))
                        : integer("int32", ValuesReader::readInteger);
            case INT64 ->
                inAMilli > 0
                        ? integer(TIME, in -> Math.floorDiv(in.readLong(), inAMilli))
                        : unsigned
                                ? new ValueType(
                                        "uint64", in -> LeafReader.unsigned(in.readLong()), ValuesReader::readLong)
                                : integer("int64", ValuesReader::readLong);
            case INT96 -> integer(TIME, in -> millis(littleEndian(in)));
            case FLOAT -> real("float", ValuesReader::readFloat);
            case DOUBLE -> real("double", ValuesReader::readDouble);
            case BYTE_ARRAY -> new ValueType(Field.TEXT, null, null);
            case FIXED_LEN_BYTE_ARRAY ->
                logical.isSetFLOAT16()
                        ? real(
                                "float of 16 bits",
                                in -> LeafReader.half(littleEndian(in).getShort()))
                        : null;
        };
    }

    private static ValueType real(String name, ToDoubleFunction<ValuesReader> number) {
        return new ValueType(name, number, null);
    }

    private static ValueType integer(String name, ToLongFunction<ValuesReader> whole) {
        return new ValueType(name, in -> (double) whole.applyAsLong(in), whole);
    }

    /** 0 unless it is a timestamp. */
    private static long ticksInAMillisecond(@Nullable ConvertedType converted, LogicalType logical) {
        if (logical.isSetTIMESTAMP()) {
            TimeUnit unit = logical.getTIMESTAMP().unit;
            return unit.isSetNANOS() ? 1_000_000 : unit.isSetMICROS() ? 1000 : 1;
        }
        return converted == ConvertedType.TIMESTAMP_MICROS ? 1000 : converted == ConvertedType.TIMESTAMP_MILLIS ? 1 : 0;
    }

    private static ByteBuffer littleEndian(ValuesReader in) {
        return ByteBuffer.wrap(in.readBytes().getBytes()).order(ByteOrder.LITTLE_ENDIAN);
    }

    /** Spark's timestamps are the nanoseconds of the day, and then the Julian day. */
    private static long millis(ByteBuffer stamp) {
        return stamp.getLong() / 1_000_000 + (stamp.getInt() - JULIAN_DAY_OF_1970) * 86_400_000;
    }

    boolean isText() {
        return number == null;
    }

    boolean isTime() {
        return name.equals(TIME);
    }

    /** What {@link #whole} gave, as {@link #number} would have. */
    double asNumber(long value) {
        return name.equals("uint64") ? LeafReader.unsigned(value) : (double) value;
    }
}
