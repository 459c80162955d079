package org.vnstream.formats.files;

import com.github.luben.zstd.ZstdDecompressCtx;
import com.github.luben.zstd.ZstdException;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.ReadableByteChannel;
import org.apache.commons.compress.compressors.CompressorInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.jspecify.annotations.Nullable;
import org.tukaani.xz.XZInputStream;

/** Undoes gzip, bzip2, xz and zstd, told apart by their first bytes. Joined archives are read to the end. */
final class Decompression {
    private static final int BUFFER = 1 << 16;
    /** Twice what {@code xz -9} needs, so that a corrupt header cannot claim the heap. */
    private static final int XZ_MEMORY_KIB = 130 * 1024;

    private Decompression() {}

    static InputStream open(InputStream raw) throws IOException {
        Lookahead stream = new Lookahead(raw, 6);
        if (stream.startsWith(0x1f, 0x8b)) {
            return new UpToFault(GzipCompressorInputStream.builder()
                    .setInputStream(new BufferedInputStream(stream, BUFFER))
                    .setDecompressConcatenated(true)
                    .get());
        }
        if (stream.startsWith('B', 'Z', 'h')) {
            return new UpToFault(new BZip2CompressorInputStream(new BufferedInputStream(stream, BUFFER), true));
        }
        if (stream.startsWith(0xfd, '7', 'z', 'X', 'Z', 0)) {
            return new XZInputStream(new BufferedInputStream(stream, BUFFER), XZ_MEMORY_KIB);
        }
        // The second is the skippable frame with which pzstd starts.
        if (stream.startsWith(0x28, 0xb5, 0x2f, 0xfd) || stream.startsWith(0x50, 0x2a, 0x4d, 0x18)) {
            return new Zstd(stream);
        }
        return stream;
    }

    /** A bulk read that meets a fault loses the good bytes before it. This hands them over first. */
    private static final class UpToFault extends FilterInputStream {
        private final CompressorInputStream decompressor;
        private @Nullable IOException fault;

        UpToFault(CompressorInputStream decompressor) {
            super(decompressor);
            this.decompressor = decompressor;
        }

        @Override
        public int read(byte[] into, int offset, int length) throws IOException {
            if (fault == null) {
                long before = decompressor.getBytesRead();
                try {
                    return decompressor.read(into, offset, length);
                } catch (IOException e) {
                    fault = e;
                }
                if (decompressor.getBytesRead() > before) {
                    return (int) (decompressor.getBytesRead() - before);
                }
            }
            throw fault;
        }
    }

    /** The library's own stream takes a cut in the first block of a later frame for the end of the file. */
    private static final class Zstd extends InputStream {
        private final ReadableByteChannel source;
        private final ZstdDecompressCtx context = new ZstdDecompressCtx();
        private final ByteBuffer packed = ByteBuffer.allocateDirect(BUFFER).flip();
        private final ByteBuffer plain = ByteBuffer.allocateDirect(BUFFER).flip();
        private boolean betweenFrames;

        Zstd(InputStream stream) {
            source = Channels.newChannel(stream);
        }

        @Override
        public int read() throws IOException {
            return fill() ? plain.get() & 0xff : -1;
        }

        @Override
        public int read(byte[] into, int offset, int length) throws IOException {
            if (!fill()) {
                return -1;
            }
            int count = Math.min(length, plain.remaining());
            plain.get(into, offset, count);
            return count;
        }

        private boolean fill() throws IOException {
            while (!plain.hasRemaining()) {
                boolean drained = false;
                if (!packed.hasRemaining()) {
                    drained = source.read(packed.clear()) < 0;
                    packed.flip();
                }
                if (drained && betweenFrames) {
                    return false;
                }
                try {
                    betweenFrames = context.decompressDirectByteBufferStream(plain.clear(), packed);
                } catch (ZstdException e) {
                    throw new IOException(e.getMessage(), e);
                } finally {
                    plain.flip();
                }
                if (drained && !betweenFrames && !plain.hasRemaining()) {
                    throw new EOFException();
                }
            }
            return true;
        }

        @Override
        public void close() throws IOException {
            context.close();
            source.close();
        }
    }
}
