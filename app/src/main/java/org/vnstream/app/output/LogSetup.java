package org.vnstream.app.output;

import ch.qos.logback.classic.ClassicConstants;
import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.encoder.PatternLayoutEncoder;
import ch.qos.logback.classic.spi.Configurator;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.Appender;
import ch.qos.logback.core.ConsoleAppender;
import ch.qos.logback.core.spi.ContextAwareBase;
import ch.qos.logback.core.status.NopStatusListener;
import java.util.List;

/**
 * Sets up the log on standard error. Logback finds this class as a service. A logback.xml would say the same, but
 * reading one loads several hundred classes at every start.
 */
public final class LogSetup extends ContextAwareBase implements Configurator {
    private static final String VARIABLE = "VNSTREAM_LOG";

    @Override
    public ExecutionStatus configure(LoggerContext loggers) {
        if (System.getProperty(ClassicConstants.CONFIG_FILE_PROPERTY) != null) {
            return ExecutionStatus.INVOKE_NEXT_IF_ANY;
        }
        loggers.getStatusManager().add(new NopStatusListener());
        String asked = System.getProperty(VARIABLE, System.getenv(VARIABLE));

        // The libraries are silent unless the variable names a level. vnstream reports their failures in its own words.
        Logger root = loggers.getLogger(Logger.ROOT_LOGGER_NAME);
        root.setLevel(Level.toLevel(asked, Level.OFF));
        root.addAppender(appender(loggers, "%logger{0}: %msg%n"));
        loggers.getLogger("org.vnstream").setLevel(Level.toLevel(asked, Level.INFO));

        // These print every client setting, and Kafka masks only the secrets that it knows of.
        loggers.getLogger("org.apache.kafka.common.config.AbstractConfig").setLevel(Level.OFF);
        loggers.getLogger("org.apache.kafka.streams.StreamsConfig").setLevel(Level.OFF);

        // Only these know why the broker is about to end the process.
        Appender<ILoggingEvent> cause = appender(loggers, "Kafka: %msg: %ex{0}");
        for (String name : List.of(
                "org.apache.kafka.storage.internals.log.LogDirFailureChannel",
                "org.apache.kafka.server.fault.ProcessTerminatingFaultHandler")) {
            Logger logger = loggers.getLogger(name);
            logger.setLevel(Level.ERROR);
            logger.setAdditive(false);
            logger.addAppender(cause);
        }
        return ExecutionStatus.DO_NOT_INVOKE_NEXT_IF_ANY;
    }

    private static Appender<ILoggingEvent> appender(LoggerContext loggers, String pattern) {
        PatternLayoutEncoder encoder = new PatternLayoutEncoder();
        encoder.setContext(loggers);
        encoder.setPattern("%d{HH:mm:ss, UTC} %level " + pattern);
        encoder.start();
        ConsoleAppender<ILoggingEvent> appender = new ConsoleAppender<>();
        appender.setContext(loggers);
        appender.setTarget("System.err");
        appender.setEncoder(encoder);
        appender.start();
        return appender;
    }
}
