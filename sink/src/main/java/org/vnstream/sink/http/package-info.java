/**
 * The HTTP routes and their guards. Handlers run on the server's threads.
 */
@NullMarked
package org.vnstream.sink.http;

import org.jspecify.annotations.NullMarked;
