/**
 * Brings what older format versions stored into the form that the checks use today.
 */
@NullMarked
package org.vnstream.monitor.migration;

import org.jspecify.annotations.NullMarked;
