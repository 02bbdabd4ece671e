/** Backward induction over a finite horizon, which keeps a few steps and computes the others again when they are asked for. */
@NullMarked
package dev.rondo.internal.horizon;

import org.jspecify.annotations.NullMarked;
