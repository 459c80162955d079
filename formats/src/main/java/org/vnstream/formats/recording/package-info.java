/**
 * Runs saved as Avro container files: the start, the events in order of collision time, then the end. Each object is for one thread.
 */
@NullMarked
package org.vnstream.formats.recording;

import org.jspecify.annotations.NullMarked;
