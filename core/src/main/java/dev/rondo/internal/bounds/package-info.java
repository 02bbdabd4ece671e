/** Turns the residual of any method's sweep into bounds that prove themselves. docs/methods.md has the proofs. */
@NullMarked
package dev.rondo.internal.bounds;

import org.jspecify.annotations.NullMarked;
