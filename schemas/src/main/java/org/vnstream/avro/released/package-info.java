/** The schemas of past releases, which the generated records and the codec both need. */
@NullMarked
package org.vnstream.avro.released;

import org.jspecify.annotations.NullMarked;
