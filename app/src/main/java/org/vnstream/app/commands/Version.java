package org.vnstream.app.commands;

import java.util.Objects;

/** What {@code --version} prints. It stands apart from {@link Vnstream}, so that printing it loads no library. */
public final class Version {
    private Version() {}

    public static String line() {
        String version =
                Objects.requireNonNullElse(Version.class.getPackage().getImplementationVersion(), "unpackaged");
        return "vnstream " + version + ", Java " + Runtime.version().feature();
    }
}
