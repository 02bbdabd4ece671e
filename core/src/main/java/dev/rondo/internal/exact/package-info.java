/** Checks bounds in integer arithmetic. It reads the stored rows, and uses none of the solver's sweeps or error terms. */
@NullMarked
package dev.rondo.internal.exact;

import org.jspecify.annotations.NullMarked;
