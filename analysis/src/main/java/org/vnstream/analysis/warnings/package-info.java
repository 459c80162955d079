/** Observables that give no result, and only warn of events that the results cannot be trusted for. */
@NullMarked
package org.vnstream.analysis.warnings;

import org.jspecify.annotations.NullMarked;
