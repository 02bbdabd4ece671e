/** The best policy within one limit on a measure: the search for its multiplier, and the mixing of two policies. */
@NullMarked
package dev.rondo.internal.limit;

import org.jspecify.annotations.NullMarked;
