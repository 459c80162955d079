/**
 * Sends alerts to Alertmanagers and webhooks, each on a thread of its own.
 */
@NullMarked
package org.vnstream.sink.delivery;

import org.jspecify.annotations.NullMarked;
