package org.vnstream.formats.binary;

/** A binary file is broken, or holds something that is not read. Whoever catches it adds the file's name. */
public final class FileFault extends RuntimeException {
    private static final long serialVersionUID = 1;

    public FileFault(String message) {
        super(message);
    }

    public FileFault(String message, Throwable cause) {
        super(message, cause);
    }
}
