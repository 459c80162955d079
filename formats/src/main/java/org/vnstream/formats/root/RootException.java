package org.vnstream.formats.root;

/** A ROOT file is broken, or holds something that is not read. Whoever catches it adds the file's name. */
public final class RootException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public RootException(String message) {
        super(message);
    }

    RootException(String message, Throwable cause) {
        super(message, cause);
    }
}
