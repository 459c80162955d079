package org.vnstream.app;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.vnstream.app.broker.Ports;
import org.vnstream.app.commands.Vnstream;
import org.vnstream.app.output.Console;

/**
 * Runs the typical commands of one kind on a few events, so that the JVM can archive the classes that they load. The
 * start script calls it for {@code --archive-classes}, with the kind and a folder for scratch files.
 */
public final class ClassArchiveWorkload {
    private ClassArchiveWorkload() {}

    public static void main(String[] args) throws IOException {
        String events = Path.of(args[1], "events.avro").toString();
        if (args[0].equals("client")) {
            askASink();
        } else {
            run("simulate", "--preset=pbpb", "--events=5", "--output", events);
            run(
                    args[0].equals("kafka") ? "replay" : "analyse",
                    events,
                    "--report",
                    Path.of(args[1], "report").toString());
        }
        System.exit(0);
    }

    private static void askASink() throws IOException {
        HttpServer sink = HttpServer.create(new InetSocketAddress(InetAddress.getAllByName(Ports.LOOPBACK)[0], 0), 0);
        sink.createContext("/", exchange -> {
            try (exchange) {
                exchange.sendResponseHeaders(200, 0);
                exchange.getResponseBody()
                        .write("[{\"since\":\"2026-01-01T00:00:00Z\"}]".getBytes(StandardCharsets.UTF_8));
            }
        });
        sink.start();
        run("--help");
        run("analyse", "--help");
        run(
                "alerts",
                "--sink",
                "http://" + Ports.LOOPBACK + ":" + sink.getAddress().getPort());
    }

    private static void run(String... args) {
        PrintStream nowhere = new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8);
        Console console = new Console(nowhere, Console.ofProcess().err(), Console.ProgressStyle.NONE);
        int exitCode = Vnstream.execute(console, Main.stopOnSignals(console), args);
        if (exitCode != 0) {
            System.exit(exitCode);
        }
    }
}
