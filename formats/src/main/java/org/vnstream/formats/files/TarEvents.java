package org.vnstream.formats.files;

import java.io.IOException;
import java.util.List;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.Event;
import org.vnstream.formats.columns.ColumnSource;
import org.vnstream.formats.files.text.Lines;
import org.vnstream.formats.files.text.Notes;
import org.vnstream.schemas.VnstreamException;

/** The events of the files in a tar archive, in its order. Files of no known format are named and passed over. */
final class TarEvents implements ColumnSource {
    private static final int MAGIC_AT = 257;
    private static final int MAX_DEPTH = 3;
    private static final int BLOCK = 512;

    private final InputFile archive;
    private final TarArchiveInputStream tar;
    private final Formats formats;
    private final Notes notes;
    private Formats.@Nullable Opened member;
    private @Nullable VnstreamException firstRefusal;
    private boolean anyRead;

    /** Where the last file ends. */
    private long end;

    TarEvents(InputFile archive, Formats formats, Notes notes) {
        if (archive.depth() == MAX_DEPTH) {
            throw new VnstreamException(archive.name() + ": archives are nested deeper than the limit of " + MAX_DEPTH);
        }
        this.archive = archive;
        this.formats = formats;
        this.notes = notes;
        tar = new TarArchiveInputStream(archive.stream());
    }

    static boolean recognises(InputFile file) {
        return file.hasAt(MAGIC_AT, "ustar\0") || file.hasAt(MAGIC_AT, "ustar  \0");
    }

    private Formats.@Nullable Opened advance() {
        close();
        try {
            for (TarArchiveEntry entry = tar.getNextEntry(); entry != null; entry = tar.getNextEntry()) {
                if (!entry.isCheckSumOK()) {
                    throw new IOException("a header in the archive has a wrong checksum");
                }
                end = tar.getBytesRead() + (entry.getSize() + BLOCK - 1) / BLOCK * BLOCK;
                if (!entry.isDirectory() && !entry.getName().matches("(.*/)?\\._[^/]*") && open(entry.getName())) {
                    return member;
                }
            }
            if (tar.getBytesRead() < end + BLOCK) {
                throw new IOException("the archive lacks its end mark");
            }
        } catch (IOException | IllegalArgumentException e) {
            throw new VnstreamException(
                    archive.name() + ": " + Lines.unreadable(new IOException(e.getMessage(), e)), e);
        }
        if (!anyRead) {
            throw firstRefusal != null
                    ? firstRefusal
                    : new VnstreamException(archive.name() + ": the archive has no files");
        }
        return null;
    }

    private boolean open(String entry) {
        InputFile file = archive.member(entry.replaceAll("\\p{Cc}", "?"), tar);
        if (formats.knows(file) || !file.isIntact()) {
            member = formats.open(file);
            anyRead = true;
            return true;
        }
        firstRefusal = firstRefusal != null ? firstRefusal : formats.refusal(file);
        notes.count("files of no known format in archives, left out");
        notes.say(file.name() + " is of no known format, and is left out");
        file.close();
        return false;
    }

    @Override
    public @Nullable Event next() {
        Event event = member == null ? null : member.reader().next();
        while (event == null) {
            Formats.Opened following = advance();
            if (following == null) {
                return null;
            }
            event = following.reader().next();
        }
        return event;
    }

    @Override
    public List<String> describe() {
        Formats.Opened first = advance();
        return first == null ? List.of() : first.describe();
    }

    @Override
    public void close() {
        if (member != null) {
            member.close();
            member = null;
        }
    }
}
