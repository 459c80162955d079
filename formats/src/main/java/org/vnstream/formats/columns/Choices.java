package org.vnstream.formats.columns;

import org.jspecify.annotations.Nullable;

/**
 * What a file can leave ambiguous.
 *
 * @param degrees whether angles without a unit are in degrees, or null to refuse those that look so
 * @param gather whether rows with one event number are one event wherever they stand
 * @param reuse whether an event number may return for another event
 */
public record Choices(ColumnOptions columns, @Nullable Boolean degrees, boolean gather, boolean reuse) {}
