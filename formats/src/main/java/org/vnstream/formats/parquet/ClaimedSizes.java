package org.vnstream.formats.parquet;

import java.nio.ByteBuffer;
import org.apache.parquet.column.Encoding;
import org.vnstream.formats.binary.FileFault;

/**
 * The bytes that parquet-java will allocate to decode a page. It trusts the lengths in the page, so they are checked
 * here against its number of values.
 */
final class ClaimedSizes {
    /** Writers fill up their last run or block. */
    private static final int PADDING = 1 << 16;

    private ClaimedSizes() {}

    static long ofValues(Encoding encoding, ByteBuffer data, int count) {
        ByteBuffer in = data.slice();
        if (!in.hasRemaining()) {
            return 0; // all are missing
        }
        if (encoding.usesDictionary()) {
            int bits = in.get() & 0xff;
            return ofRuns(in, bits, count);
        }
        return switch (encoding) {
            case RLE -> ofRuns(in.position(Integer.BYTES), 1, count);
            case DELTA_BINARY_PACKED, DELTA_LENGTH_BYTE_ARRAY, DELTA_BYTE_ARRAY -> {
                long block = number(in);
                long parts = number(in);
                long values = number(in);
                require(block <= PADDING && parts <= block && values <= count);
                yield Long.BYTES * (values + block);
            }
            case BYTE_STREAM_SPLIT -> in.remaining();
            default -> 0;
        };
    }

    /** For runs of one value and of packed ones, of which the longest is unpacked whole. */
    private static long ofRuns(ByteBuffer in, int bits, int count) {
        long longest = 0;
        for (long seen = 0; seen < count && in.hasRemaining(); ) {
            long header = number(in);
            boolean packed = (header & 1) != 0;
            long values = (header >> 1) * (packed ? 8 : 1);
            require(values > 0 && (!packed || values <= (long) count + PADDING));
            longest = Math.max(longest, packed ? values : 0);
            seen += values;
            in.position((int) Math.min(in.limit(), in.position() + (packed ? values / 8 * bits : (bits + 7) / 8)));
        }
        return longest * (Integer.BYTES + (bits + 7) / 8);
    }

    /** Reads a number of up to 32 bits that is stored in groups of seven. */
    static long number(ByteBuffer in) {
        long value = 0;
        for (int shift = 0; ; shift += 7) {
            require(in.hasRemaining() && shift < Integer.SIZE);
            byte next = in.get();
            value |= (next & 0x7fL) << shift;
            if (next >= 0) {
                return value;
            }
        }
    }

    static void require(boolean fits) {
        if (!fits) {
            throw new FileFault("a page is corrupt: its lengths do not fit");
        }
    }
}
