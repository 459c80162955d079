/**
 * How vnstream's records are encoded, and the topics that carry them. The records themselves are generated into
 * {@code org.vnstream.avro}. Everything here is safe to use from several threads unless it says otherwise.
 */
@NullMarked
package org.vnstream.schemas;

import org.jspecify.annotations.NullMarked;
