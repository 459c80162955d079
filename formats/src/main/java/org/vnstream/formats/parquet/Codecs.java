package org.vnstream.formats.parquet;

import com.github.luben.zstd.Zstd;
import com.github.luben.zstd.ZstdException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.zip.GZIPInputStream;
import net.jpountz.lz4.LZ4Exception;
import net.jpountz.lz4.LZ4Factory;
import org.apache.parquet.format.CompressionCodec;
import org.vnstream.formats.binary.FileFault;
import org.xerial.snappy.Snappy;

/** Undoes the compression of a page. */
final class Codecs {
    private Codecs() {}

    /** The bytes from an offset on, which must give {@code size} bytes. */
    static ByteBuffer expand(CompressionCodec codec, byte[] packed, int from, int size) {
        int length = packed.length - from;
        if (codec == CompressionCodec.UNCOMPRESSED || size == 0) {
            return ByteBuffer.wrap(packed).slice(from, size == 0 ? 0 : length);
        }
        byte[] plain = new byte[size];
        try {
            long given = switch (codec) {
                case SNAPPY ->
                    Snappy.uncompressedLength(packed, from, length) == size
                            ? Snappy.uncompress(packed, from, length, plain, 0)
                            : -1;
                case ZSTD -> Zstd.decompressByteArray(plain, 0, size, packed, from, length);
                case LZ4_RAW ->
                    LZ4Factory.fastestInstance().safeDecompressor().decompress(packed, from, length, plain, 0, size);
                case GZIP -> gunzip(new ByteArrayInputStream(packed, from, length), plain);
                default ->
                    throw new FileFault(
                            "it is compressed with " + codec + ", and only snappy, zstd, gzip and lz4_raw are read."
                                    + " Convert it with pyarrow.parquet.write_table(pyarrow.parquet.read_table(\"in\"), \"out\")");
            };
            if (given != size) {
                throw new FileFault("a compressed page is corrupt");
            }
        } catch (IOException | ZstdException | LZ4Exception e) {
            throw new FileFault("a compressed page is corrupt (" + e.getMessage() + ")", e);
        }
        return ByteBuffer.wrap(plain);
    }

    private static int gunzip(InputStream packed, byte[] plain) throws IOException {
        try (InputStream in = new GZIPInputStream(packed, 1 << 16)) {
            int count = in.readNBytes(plain, 0, plain.length);
            return in.read() < 0 ? count : -1;
        }
    }
}
