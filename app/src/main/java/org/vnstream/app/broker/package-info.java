/**
 * A real Kafka broker inside this process.
 */
@NullMarked
package org.vnstream.app.broker;

import org.jspecify.annotations.NullMarked;
