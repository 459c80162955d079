package org.vnstream.formats.files;

import java.io.ByteArrayInputStream;
import java.io.FileInputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.input.BoundedInputStream;
import org.apache.commons.io.input.CloseShieldInputStream;
import org.apache.commons.io.input.ReaderInputStream;
import org.jspecify.annotations.Nullable;
import org.vnstream.formats.files.text.Lines;
import org.vnstream.schemas.VnstreamException;

/** An open file or standard input: decompressed, turned into UTF-8 if it is wider text, and with its start on show. */
final class InputFile implements AutoCloseable {
    static final String STANDARD_INPUT = "-";
    private static final int HEAD_BYTES = 16 * 1024;

    private final String name;
    private final BoundedInputStream raw;
    private final Lookahead content;

    private final @Nullable Path path;
    private final int depth;

    private InputFile(String name, InputStream stream, @Nullable Path onDisk, int depth) throws IOException {
        this.name = name;
        this.depth = depth;
        raw = BoundedInputStream.builder().setInputStream(stream).get();
        Lookahead stored = new Lookahead(raw, 4);
        content = new Lookahead(asUtf8(new Lookahead(Decompression.open(stored), 4)), HEAD_BYTES);
        path = Arrays.equals(stored.head(), Arrays.copyOf(content.head(), 4)) ? onDisk : null;
    }

    static InputFile open(String path) {
        boolean piped = path.equals(STANDARD_INPUT);
        String name = piped ? "standard input" : path;
        InputStream stream = piped ? CloseShieldInputStream.wrap(System.in) : openFile(path);
        return of(name, stream, piped || !Files.isRegularFile(Path.of(path)) ? null : Path.of(path), 0);
    }

    /** A file in this archive. */
    InputFile member(String entry, InputStream stream) {
        return of(name + ":" + entry, CloseShieldInputStream.wrap(stream), null, depth + 1);
    }

    private static InputFile of(String name, InputStream stream, @Nullable Path onDisk, int depth) {
        try {
            return new InputFile(name, stream, onDisk, depth);
        } catch (IOException e) {
            IOUtils.closeQuietly(stream);
            throw new VnstreamException(name + ": " + Lines.unreadable(e), e);
        }
    }

    private static InputStream openFile(String path) {
        requireReadable(path);
        try {
            return new FileInputStream(path);
        } catch (FileNotFoundException e) {
            throw new VnstreamException("cannot read " + e.getMessage(), e);
        }
    }

    static void requireReadable(String path) {
        Path file = Path.of(path);
        if (!Files.exists(file)) {
            throw new VnstreamException(path + ": no such file");
        }
        if (Files.isDirectory(file)) {
            throw new VnstreamException(path + " is a folder: name the files in it");
        }
        if (!Files.isReadable(file)) {
            throw new VnstreamException(path + ": no permission to read it");
        }
    }

    private static InputStream asUtf8(Lookahead stream) throws IOException {
        byte[] head = stream.head();
        if (stream.startsWith(0xef, 0xbb, 0xbf)) {
            return stream.from(3);
        }
        Charset charset;
        if (stream.startsWith(0xff, 0xfe, 0, 0) || stream.startsWith(0, 0, 0xfe, 0xff)) {
            charset = Charset.forName("UTF-32");
        } else if (stream.startsWith(0xff, 0xfe) || stream.startsWith(0xfe, 0xff)) {
            charset = StandardCharsets.UTF_16;
        } else if (head.length == 4 && head[0] > 0 && head[1] == 0 && head[2] > 0 && head[3] == 0) {
            charset = StandardCharsets.UTF_16LE;
        } else if (head.length == 4 && head[0] == 0 && head[1] > 0 && head[2] == 0 && head[3] > 0) {
            charset = StandardCharsets.UTF_16BE;
        } else {
            return stream;
        }
        return ReaderInputStream.builder()
                .setReader(new InputStreamReader(stream, charset))
                .setCharset(StandardCharsets.UTF_8)
                .get();
    }

    /** What messages call the file. */
    String name() {
        return name;
    }

    /** Where the content can be read at any offset, as that of {@code format} must. */
    Path requireOnDisk(String format) {
        if (path == null) {
            throw new VnstreamException(
                    name + ": " + format + " cannot be read from a pipe or an archive. Unpack it, and name the file");
        }
        return path;
    }

    /** The archives that it is in. */
    int depth() {
        return depth;
    }

    /** The content from its first byte. Closing it is left to this class. */
    InputStream stream() {
        return content;
    }

    Lines lines() {
        return new Lines(name, content);
    }

    /** Whether the content starts with these characters, each taken as a byte. */
    boolean startsWith(String magic) {
        return hasAt(0, magic);
    }

    boolean hasAt(int offset, String magic) {
        return new String(content.head(), StandardCharsets.ISO_8859_1).startsWith(magic, offset);
    }

    /** The first lines that are not blank, stripped. There is at least one, which is empty if the file is. */
    List<String> head() {
        List<String> lines = new String(content.head(), StandardCharsets.UTF_8)
                .lines()
                .map(String::strip)
                .filter(line -> !line.isEmpty())
                .toList();
        return lines.isEmpty() ? List.of("") : lines;
    }

    /** The whole lines of the head, to try a reader on. */
    Lines headLines() {
        byte[] head = content.head();
        int end = head.length;
        while (head.length == HEAD_BYTES && end > 0 && head[end - 1] != '\n' && head[end - 1] != '\r') {
            end--;
        }
        return new Lines(name, new ByteArrayInputStream(head, 0, end));
    }

    boolean isIntact() {
        return content.fault() == null;
    }

    /** Fails if not even the head could be read. */
    void requireIntact() {
        IOException fault = content.fault();
        if (fault != null) {
            throw new VnstreamException(name + ": " + Lines.unreadable(fault), fault);
        }
    }

    /** Bytes taken from the file itself, before decompression. */
    long bytesRead() {
        return raw.getCount();
    }

    @Override
    public void close() {
        IOUtils.closeQuietly(content);
    }
}
