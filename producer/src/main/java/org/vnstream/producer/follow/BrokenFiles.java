package org.vnstream.producer.follow;

import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.vnstream.schemas.EventKey;
import org.vnstream.schemas.Reasons;

/** Counts broken files in their runs, and tells the user of them. */
record BrokenFiles(FollowOptions options, OpenRuns runs, Outbox outbox) {
    private static final int MOST_CHARACTERS = 500;

    /**
     * Counts a file's fault in place of the one that it had, and returns it. It starts the file's run if need be, so that a run
     * whose files are all broken shows.
     *
     * @param events how many of the file's have been sent
     */
    SentFiles.Fault count(Path file, String cause, long events, SentFiles.@Nullable Fault before) {
        String text =
                Reasons.shortened(cause.startsWith(file.toString()) ? cause : file + ": " + cause, MOST_CHARACTERS);
        outbox.afterCommit(
                () -> options.warn().accept("a broken file, of which " + events + " events have been sent: " + text));
        if (before != null && (before.text().equals(text) || homeOf(before).isEmpty())) {
            return before;
        }
        takeBack(before);
        Optional<OpenRun> home = runs.wantedBy(options.folder().runOf(file))
                .filter(EventKey::isRunName)
                .map(name -> runs.findOrStart(name, () -> options.reading().settings(null)))
                .or(() -> runs.find(Optional.empty()));
        home.ifPresent(run -> run.addFault(text));
        return new SentFiles.Fault(home.map(run -> run.name).orElse(null), text);
    }

    /** Takes a fault out of its run's count of broken files, unless that run has ended. */
    void takeBack(SentFiles.@Nullable Fault fault) {
        if (fault != null) {
            homeOf(fault).ifPresent(run -> run.takeBackFault(fault.text()));
        }
    }

    private Optional<OpenRun> homeOf(SentFiles.Fault fault) {
        return Optional.ofNullable(fault.run()).flatMap(runs::named);
    }
}
