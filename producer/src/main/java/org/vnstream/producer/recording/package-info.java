/**
 * Records a run from its topic, in order of collision time. Each object is for one thread.
 */
@NullMarked
package org.vnstream.producer.recording;

import org.jspecify.annotations.NullMarked;
