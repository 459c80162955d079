package org.vnstream.formats.recording;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.zip.CRC32;
import org.vnstream.avro.state.JobSums;
import org.vnstream.schemas.RecordCodec;
import org.vnstream.schemas.VnstreamException;

/**
 * A file of a job's sums: the line "vnstream sums", one record in Avro's single-object encoding, and the CRC-32 of all that,
 * big-endian.
 */
public final class SumsFile {
    /** How such a file starts. */
    public static final String MAGIC = "vnstream sums\n";

    private static final byte[] START = MAGIC.getBytes(UTF_8);

    private SumsFile() {}

    /** Whether a file on a disk starts as one of sums does. It may be cut off anywhere after its first word. */
    public static boolean isOne(Path file) {
        if (!Files.isRegularFile(file)) {
            return false;
        }
        try (InputStream in = Files.newInputStream(file)) {
            String head = new String(in.readNBytes(START.length), UTF_8);
            return head.startsWith("vnstream") && MAGIC.startsWith(head);
        } catch (IOException e) {
            return false; // The reader of event files will say why.
        }
    }

    /** Writes the file under another name first, so that a job that is killed leaves no half of one. */
    public static void write(JobSums sums, Path file) {
        byte[] record = RecordCodec.encode(sums);
        ByteBuffer bytes = ByteBuffer.allocate(START.length + record.length + Integer.BYTES)
                .put(START)
                .put(record);
        bytes.putInt(checksum(bytes.array(), bytes.position()));
        Path temporary = file.resolveSibling("." + file.getFileName() + ".part");
        try {
            Files.write(temporary, bytes.array());
            Files.move(temporary, file, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw new VnstreamException("cannot write " + file + ": " + e.getMessage(), e);
        }
    }

    public static JobSums read(Path file) {
        try {
            byte[] bytes = Files.readAllBytes(file);
            int end = bytes.length - Integer.BYTES;
            if (end < START.length || ByteBuffer.wrap(bytes).getInt(end) != checksum(bytes, end)) {
                throw new VnstreamException("the sums are cut off or damaged. Run that job again");
            }
            return RecordCodec.decode(Arrays.copyOfRange(bytes, START.length, end), JobSums.class);
        } catch (IOException | VnstreamException e) {
            throw new VnstreamException(file + ": " + e.getMessage(), e);
        }
    }

    private static int checksum(byte[] bytes, int length) {
        CRC32 crc = new CRC32();
        crc.update(bytes, 0, length);
        return (int) crc.getValue();
    }
}
