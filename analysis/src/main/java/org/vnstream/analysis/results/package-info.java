/** Where observables write what they have measured. */
@NullMarked
package org.vnstream.analysis.results;

import org.jspecify.annotations.NullMarked;
