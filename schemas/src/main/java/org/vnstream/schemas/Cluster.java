package org.vnstream.schemas;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.apache.kafka.clients.CommonClientConfigs;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeClusterOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.SslAuthenticationException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/**
 * A Kafka cluster and how to connect to it. Every client is made here, so that each gets the user's settings and none
 * can be set to lose or double records.
 *
 * @param settings the user's client settings, such as TLS and SASL; they may hold secrets and are never printed
 * @param prefix stands before the name of every topic and group
 * @param registry reads the records of the events topic
 */
public record Cluster(String bootstrapServers, Map<String, String> settings, String prefix, SchemaRegistry registry) {
    /** The prefixes by which a setting is for one kind of client. */
    private static final Pattern CLIENT =
            Pattern.compile("^((main\\.|restore\\.|global\\.)?consumer|producer|admin)\\.");

    /** What keeps records from being lost or doubled, with the values that mean the same as vnstream's own. */
    private static final Map<String, String> GUARDED = Map.of(
            "isolation.level",
            "read_committed",
            "enable.auto.commit",
            "false",
            "auto.offset.reset",
            "earliest",
            "allow.auto.create.topics",
            "false",
            "acks",
            "all|-1",
            "enable.idempotence",
            "true",
            "processing.guarantee",
            "exactly_once_v2");

    /** The settings that vnstream works out itself, so that a user's value is never applied. */
    private static final Set<String> OWN = Set.of(
            "group.id",
            "transactional.id",
            "application.id",
            "state.dir",
            "num.stream.threads",
            "rocksdb.config.setter",
            "key.serializer",
            "value.serializer",
            "key.deserializer",
            "value.deserializer");

    public Cluster {
        if (!prefix.matches("[\\w.-]{0,100}")) {
            throw new VnstreamException(
                    "--topic-prefix takes up to 100 letters, digits, dots, underscores and hyphens");
        }
        settings = Map.copyOf(settings);
    }

    public Cluster(String bootstrapServers, Map<String, String> settings, String prefix) {
        this(bootstrapServers, settings, prefix, SchemaRegistry.NONE);
    }

    public Cluster(String bootstrapServers, Map<String, String> settings) {
        this(bootstrapServers, settings, "");
    }

    public Cluster(String bootstrapServers) {
        this(bootstrapServers, Map.of());
    }

    /** The name that one of {@link Topics} has here. */
    public String topic(String name) {
        return prefix + name;
    }

    /** The name that {@link Topics#PROCESSOR_GROUP} has here. */
    public String processorGroup() {
        return prefix + Topics.PROCESSOR_GROUP;
    }

    /** A setting's name without the prefix of a kind of client. */
    public static String plainName(String setting) {
        return CLIENT.matcher(setting).replaceFirst("");
    }

    /** The names of the user's settings that are not applied, since vnstream must set them itself. */
    public List<String> overruled() {
        return settings.entrySet().stream()
                .filter(setting -> OWN.contains(plainName(setting.getKey()))
                        || !setting.getValue()
                                .matches("(?is)" + GUARDED.getOrDefault(plainName(setting.getKey()), ".*")))
                .map(Map.Entry::getKey)
                .sorted()
                .toList();
    }

    /** {@code defaults}, overridden by the user's settings but for the guarded ones, and the servers. */
    public Map<String, Object> config(Map<String, ?> defaults) {
        Map<String, String> given = new HashMap<>(settings);
        given.keySet().removeIf(name -> GUARDED.containsKey(plainName(name)) || OWN.contains(plainName(name)));
        Map<String, Object> config = new HashMap<>(defaults);
        // Kafka Streams would prefer a default with a client's prefix to the user's setting without one.
        config.keySet().removeIf(name -> given.containsKey(plainName(name)));
        config.put(CommonClientConfigs.ENABLE_METRICS_PUSH_CONFIG, false);
        config.putAll(given);
        config.put(CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG, bootstrapServers);
        return config;
    }

    /** The same for a plain client, which also gets the settings that have the prefix of its kind, as those of Kafka Streams do. */
    private Map<String, Object> config(String kind, Map<String, ?> defaults) {
        Map<String, Object> config = config(defaults);
        Map.copyOf(config).forEach((name, value) -> {
            if (name.startsWith(kind + ".")) {
                config.put(plainName(name), value);
            }
        });
        return config;
    }

    public Admin admin() {
        return client(() -> Admin.create(config("admin", Map.of())));
    }

    /** A consumer of committed records, in no group: the caller assigns its partitions and keeps its position. */
    public Consumer<byte[], byte[]> consumer() {
        // Seeking and closing wait for the fetch that is under way.
        return reading(config("consumer", Map.of(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 100)));
    }

    /** A consumer that joins no group, and serves to read and write the offsets that are kept under a group's name. */
    public Consumer<byte[], byte[]> offsetsOf(String group) {
        Map<String, Object> config = config("consumer", Map.of());
        config.put(ConsumerConfig.GROUP_ID_CONFIG, group);
        return reading(config);
    }

    /**
     * A consumer like {@link #consumer} for following topics for long. It asks the broker less often while nothing
     * comes.
     */
    public Consumer<byte[], byte[]> follower() {
        return reading(config("consumer", Map.of()));
    }

    private Consumer<byte[], byte[]> reading(Map<String, Object> config) {
        config.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
        config.put(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, false);
        config.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
        config.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, false);
        return client(() -> new KafkaConsumer<>(config, new ByteArrayDeserializer(), new ByteArrayDeserializer()));
    }

    /** An idempotent producer that can send the largest event, and gives up on a record after a minute. */
    public Producer<byte[], byte[]> producer() {
        // A request costs the broker and the processor more than an event does.
        return writing(config("producer", Map.of(ProducerConfig.LINGER_MS_CONFIG, 100)));
    }

    /** A producer of short transactions. It takes the place of any earlier one with that id. */
    public Producer<byte[], byte[]> transactionalProducer(String id) {
        Map<String, Object> config = config(
                "producer",
                Map.of(
                        // A new partition can refuse the first of two requests and take the second (KAFKA-15591).
                        ProducerConfig.MAX_IN_FLIGHT_REQUESTS_PER_CONNECTION,
                        1,
                        ProducerConfig.RETRY_BACKOFF_MS_CONFIG,
                        10,
                        // The open transaction of a producer that was killed holds up every run for this long.
                        ProducerConfig.TRANSACTION_TIMEOUT_CONFIG,
                        10_000));
        config.put(ProducerConfig.TRANSACTIONAL_ID_CONFIG, id);
        return writing(config);
    }

    private Producer<byte[], byte[]> writing(Map<String, Object> config) {
        config.putIfAbsent(ProducerConfig.MAX_REQUEST_SIZE_CONFIG, Limits.MAX_RECORD_BYTES);
        config.putIfAbsent(ProducerConfig.BATCH_SIZE_CONFIG, 256 * 1024);
        // Kafka refuses a time for delivery that is shorter than one request with its lingering.
        long requestMs = number(config, ProducerConfig.REQUEST_TIMEOUT_MS_CONFIG)
                + number(config, ProducerConfig.LINGER_MS_CONFIG);
        config.putIfAbsent(ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG, (int)
                Math.min(Integer.MAX_VALUE, Math.max(60_000, 2 * requestMs)));
        config.put(ProducerConfig.ENABLE_IDEMPOTENCE_CONFIG, true);
        config.put(ProducerConfig.ACKS_CONFIG, "all");
        return client(() -> new KafkaProducer<>(config, new ByteArraySerializer(), new ByteArraySerializer()));
    }

    /** Returns 0 for a setting that is absent or no number. Kafka names the latter itself. */
    private static long number(Map<String, Object> config, String name) {
        String text = String.valueOf(config.get(name));
        return text.matches("\\d{1,10}") ? Long.parseLong(text) : 0;
    }

    /** Fails, with the cause, unless the cluster answers within 15 s. */
    public void requireReachable() {
        Admin admin = admin();
        try {
            requireReachable(admin, Duration.ofSeconds(15));
        } catch (VnstreamException e) {
            if (e.getCause() instanceof TimeoutException) {
                throw new VnstreamException(
                        e.getMessage() + ". Is a broker running there, and does it need TLS or SASL (--kafka-config)?",
                        e);
            }
            throw e;
        } finally {
            admin.close(Duration.ZERO);
        }
    }

    /** Fails, with the cause, unless the cluster answers in time. */
    public void requireReachable(Admin admin, Duration timeout) {
        await(
                admin.describeCluster(new DescribeClusterOptions().timeoutMs((int) timeout.toMillis()))
                        .clusterId(),
                "reach Kafka");
    }

    /**
     * Waits for an admin call.
     *
     * @param aim what the call is for, to follow "cannot" in the error
     */
    public <T> T await(KafkaFuture<T> call, String aim) {
        try {
            return call.get();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new VnstreamException("interrupted while trying to " + aim, e);
        } catch (ExecutionException e) {
            throw new VnstreamException("cannot " + aim + " at " + bootstrapServers + ": " + explain(e), e.getCause());
        }
    }

    /** The innermost cause of a Kafka failure, as one line with no secret in it. */
    public String explain(Throwable failure) {
        Throwable cause = failure;
        while (cause.getCause() != null && !(cause instanceof AuthenticationException)) {
            cause = cause.getCause();
        }
        if (cause instanceof SslAuthenticationException && cause.getCause() != null) {
            return "the TLS handshake failed: " + explain(cause.getCause());
        }
        if (cause instanceof TimeoutException) {
            return "no answer in time";
        }
        // Kafka's JAAS parser quotes the words that it stumbles on, and one may be part of a password.
        for (StackTraceElement frame : cause.getStackTrace()) {
            if (frame.getClassName().endsWith(".JaasConfig")) {
                return "sasl.jaas.config is not a valid JAAS entry; check its quotes and the closing semicolon";
            }
        }
        return cause.getMessage() == null ? cause.getClass().getSimpleName() : cause.getMessage();
    }

    private <T> T client(Supplier<T> constructor) {
        try {
            return constructor.get();
        } catch (KafkaException e) {
            // The cause is left off: its message may quote the settings.
            throw new VnstreamException("cannot connect to Kafka at " + bootstrapServers + ": " + explain(e));
        }
    }

    @Override
    public String toString() {
        return bootstrapServers;
    }
}
