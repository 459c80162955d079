/** What is measured over many events. Each is one class and a line in {@link Observables}. */
@NullMarked
package org.vnstream.analysis.observables;

import org.jspecify.annotations.NullMarked;
