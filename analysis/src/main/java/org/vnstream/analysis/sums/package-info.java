/** What observables keep of many events. Sums merge, and are a stored format. */
@NullMarked
package org.vnstream.analysis.sums;

import org.jspecify.annotations.NullMarked;
