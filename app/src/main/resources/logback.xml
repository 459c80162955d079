<configuration>
  <statusListener class="ch.qos.logback.core.status.NopStatusListener"/>
  <appender name="stderr" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <encoder>
      <pattern>%d{HH:mm:ss, UTC} %level %logger{0}: %msg%n</pattern>
    </encoder>
  </appender>
  <appender name="cause" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <encoder>
      <pattern>%d{HH:mm:ss, UTC} %level Kafka: %msg: %ex{0}</pattern>
    </encoder>
  </appender>
  <!-- Only these know why the broker is about to end the process. -->
  <logger name="org.apache.kafka.storage.internals.log.LogDirFailureChannel" level="error" additivity="false">
    <appender-ref ref="cause"/>
  </logger>
  <logger name="org.apache.kafka.server.fault.ProcessTerminatingFaultHandler" level="error" additivity="false">
    <appender-ref ref="cause"/>
  </logger>
  <logger name="org.vnstream" level="${VNSTREAM_LOG:-info}"/>
  <!-- These print every client setting, and Kafka masks only the secrets that it knows of. -->
  <logger name="org.apache.kafka.common.config.AbstractConfig" level="off"/>
  <logger name="org.apache.kafka.streams.StreamsConfig" level="off"/>
  <!-- The libraries are silent unless VNSTREAM_LOG names a level. vnstream reports their failures in its own words. -->
  <root level="${VNSTREAM_LOG:-off}">
    <appender-ref ref="stderr"/>
  </root>
</configuration>
