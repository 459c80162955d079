/** What every source of events offers. A source is used from one thread. */
@NullMarked
package org.vnstream.formats;

import org.jspecify.annotations.NullMarked;
