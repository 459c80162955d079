/**
 * The tables and figures of Ye et al., arXiv:2304.00336, recomputed and set beside the printed values. The only numbers
 * written into this package are the paper's own. A report is made on the calling thread.
 */
@NullMarked
package org.vnstream.app.paper;

import org.jspecify.annotations.NullMarked;
