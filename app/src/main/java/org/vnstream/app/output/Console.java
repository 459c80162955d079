package org.vnstream.app.output;

import java.io.BufferedOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.vnstream.schemas.VnstreamException;

/**
 * The two streams of a command, in UTF-8 whatever the locale.
 *
 * @param out for results; buffered, so flush what must be seen at once
 * @param err for progress and messages
 * @param progress how progress is shown on {@code err}
 */
public record Console(PrintStream out, PrintStream err, ProgressStyle progress) {
    /** How progress is shown. */
    public enum ProgressStyle {
        /** On a terminal, where a line can be redrawn. */
        BAR,
        /** In a log: a line now and then. */
        LINES,
        NONE
    }

    /** The program that reads the results through a pipe, such as head, has had enough. That needs no message. */
    public static final class ReaderGone extends RuntimeException {}

    public static Console ofProcess() {
        return new Console(
                new PrintStream(
                        new BufferedOutputStream(new FileOutputStream(FileDescriptor.out), 1 << 16),
                        false,
                        StandardCharsets.UTF_8),
                new PrintStream(new FileOutputStream(FileDescriptor.err), true, StandardCharsets.UTF_8),
                isTerminal(2) ? ProgressStyle.BAR : ProgressStyle.LINES);
    }

    /** For work whose results show its progress. */
    public Console withoutProgress() {
        return new Console(out, err, ProgressStyle.NONE);
    }

    /** Flushes the results, and fails if they could not all be written. */
    public void requireOutputOpen() {
        if (out.checkError()) {
            throw target(1).startsWith("pipe:")
                    ? new ReaderGone()
                    : new VnstreamException("cannot write to standard output: it is closed, or the disk is full");
        }
    }

    /** Tells the user something that is not a result. */
    public void say(String line) {
        err.println(line);
    }

    public void warn(String line) {
        say("warning: " + line);
    }

    /** Prints a line of results, at once. */
    public void print(String line) {
        out.println(line);
        out.flush();
    }

    /** Java's console tells only of standard input and output, and output is often redirected while a bar is wanted. */
    @SuppressWarnings("SystemConsoleNull")
    public static boolean isTerminal(int descriptor) {
        String target = target(descriptor);
        return target.isEmpty() ? System.console() != null : target.matches("/dev/(pts/|tty).*");
    }

    /** What a file descriptor leads to. Empty where the system does not tell. */
    private static String target(int descriptor) {
        try {
            return Files.readSymbolicLink(Path.of("/proc/self/fd/" + descriptor))
                    .toString();
        } catch (IOException | UnsupportedOperationException e) {
            return "";
        }
    }
}
