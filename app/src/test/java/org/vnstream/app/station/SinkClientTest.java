package org.vnstream.app.station;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import org.junit.jupiter.api.Test;
import org.vnstream.app.broker.Ports;

class SinkClientTest {
    @Test
    void theErrorPageOfAProxyIsReportedWithItsStatus() throws IOException {
        HttpServer proxy = HttpServer.create(new InetSocketAddress(Ports.LOOPBACK, 0), 0);
        proxy.createContext("/", exchange -> {
            try (exchange) {
                exchange.sendResponseHeaders(502, 0);
                exchange.getResponseBody().write("<h1>Bad Gateway</h1>".getBytes(UTF_8));
            }
        });
        proxy.start();
        try {
            URI address = URI.create(
                    "http://" + Ports.LOOPBACK + ":" + proxy.getAddress().getPort());
            assertThatThrownBy(() -> new SinkClient(address, null, null).json("alerts"))
                    .hasMessage(address + " answers with the status 502");
        } finally {
            proxy.stop(0);
        }
    }
}
