/** The reductions, each from a problem to a simpler one and back, and the chain that orders them. */
@NullMarked
package dev.rondo.internal.reduce;

import org.jspecify.annotations.NullMarked;
