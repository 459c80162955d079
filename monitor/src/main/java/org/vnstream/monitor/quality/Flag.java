package org.vnstream.monitor.quality;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A person's word on a half-open range of collision time.
 *
 * @param quality null takes earlier flags back, so that the checks' own word holds again
 */
public record Flag(Instant start, Instant end, @Nullable Quality quality, String note, String by) {}
