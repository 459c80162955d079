/** The syntax of the expressions in options. An expression is data: it can name columns and a fixed set of functions. */
@NullMarked
package org.vnstream.schemas.expression;

import org.jspecify.annotations.NullMarked;
