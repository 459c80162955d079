package org.vnstream.formats.files;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.vnstream.schemas.VnstreamException;

/** Text files to write, with errors that name the cause. */
final class OutputFiles {
    private OutputFiles() {}

    static Writer create(Path path) {
        try {
            return Files.newBufferedWriter(path);
        } catch (IOException e) {
            throw failure(path, e);
        }
    }

    static VnstreamException failure(Path path, IOException e) {
        String cause = e instanceof NoSuchFileException
                ? "its folder does not exist"
                : e instanceof AccessDeniedException ? "no permission" : e.getMessage();
        return new VnstreamException("cannot write " + path + ": " + cause, e);
    }
}
