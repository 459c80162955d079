package org.vnstream.app.options;

import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.vnstream.schemas.VnstreamException;

/** Small text files of settings, as editors save them: in UTF-8, or UTF-16 with a byte-order mark. */
final class SettingsFiles {
    private static final int MOST_BYTES = 64 * 1024 * 1024;

    private SettingsFiles() {}

    static String text(Path file) {
        byte[] bytes = bytes(file);
        return unicode(bytes).orElseThrow(() -> {
            long line = 1
                    + new String(bytes, StandardCharsets.UTF_8)
                            .chars()
                            .takeWhile(c -> c != 0xfffd)
                            .filter(c -> c == '\n')
                            .count();
            return new VnstreamException(
                    file + ", line " + line + " is not text in UTF-8: save the file in that encoding");
        });
    }

    private static byte[] bytes(Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            byte[] bytes = in.readNBytes(MOST_BYTES);
            if (in.read() >= 0) {
                throw new VnstreamException(
                        file + " is larger than " + (MOST_BYTES >> 20) + " MB, which is the limit for such a file");
            }
            return bytes;
        } catch (NoSuchFileException e) {
            throw new VnstreamException(file + ": no such file", e);
        } catch (AccessDeniedException e) {
            throw new VnstreamException(file + ": permission denied", e);
        } catch (IOException e) {
            throw new VnstreamException(file + ": " + e.getMessage(), e);
        }
    }

    private static Optional<String> unicode(byte[] bytes) {
        boolean wide = bytes.length >= 2 && (bytes[0] & 0xfe) == 0xfe && (bytes[1] & 0xfe) == 0xfe;
        Charset charset = wide ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8;
        try {
            return Optional.of(charset.newDecoder()
                    .decode(ByteBuffer.wrap(bytes))
                    .toString()
                    .replaceFirst("^\\uFEFF", ""));
        } catch (CharacterCodingException e) {
            return Optional.empty();
        }
    }

    /** A Java properties file, which may also be in that format's own Latin-1. No error quotes it, since it may hold passwords. */
    static Map<String, String> properties(@Nullable Path file) {
        if (file == null) {
            return Map.of();
        }
        byte[] bytes = bytes(file);
        Properties properties = new Properties();
        try {
            properties.load(
                    new StringReader(unicode(bytes).orElseGet(() -> new String(bytes, StandardCharsets.ISO_8859_1))));
        } catch (IOException | IllegalArgumentException e) {
            throw new VnstreamException(file + " is not a properties file: a backslash in a value must be doubled");
        }
        return properties.stringPropertyNames().stream()
                .collect(Collectors.toMap(
                        name -> name, name -> properties.getProperty(name).strip()));
    }
}
