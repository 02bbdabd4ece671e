/** The analysis between a validated model and its first sweep. */
@NullMarked
package dev.rondo.internal.prepare;

import org.jspecify.annotations.NullMarked;
