/**
 * The Kafka Streams application: the topology, and a service that runs it. The service may be used from any thread.
 */
@NullMarked
package org.vnstream.processor;

import org.jspecify.annotations.NullMarked;
