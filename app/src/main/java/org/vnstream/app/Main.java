package org.vnstream.app;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jline.utils.Signals;
import org.vnstream.app.commands.Version;
import org.vnstream.app.commands.Vnstream;
import org.vnstream.app.output.Console;
import org.vnstream.producer.publish.StopSignal;

/** Runs one command. Ctrl-C or SIGTERM asks it to stop cleanly; a second one, or too long a wait, ends it at once. */
public final class Main {
    private static final Duration TIME_TO_STOP = Duration.ofSeconds(45);

    private Main() {}

    public static void main(String[] args) {
        if (args.length == 1 && args[0].equals("--version")) {
            System.out.println(Version.line());
            return;
        }
        Console console = Console.ofProcess();
        System.exit(Vnstream.execute(console, stopOnSignals(console), args));
    }

    static StopSignal stopOnSignals(Console console) {
        StopSignal stop = new StopSignal();
        Runnable giveUp = () -> {
            console.say("vnstream: stopped without finishing");
            Runtime.getRuntime().halt(1);
        };
        for (String signal : List.of("INT", "TERM")) {
            Signals.register(signal, () -> {
                if (stop.isStopped()) {
                    giveUp.run();
                }
                stop.stop();
                CompletableFuture.delayedExecutor(TIME_TO_STOP.toSeconds(), TimeUnit.SECONDS)
                        .execute(giveUp);
            });
        }
        return stop;
    }
}
