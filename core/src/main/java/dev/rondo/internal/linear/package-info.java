/** Solves a policy's linear system, and its transpose. It knows nothing of bounds, and nothing that it finds is trusted. */
@NullMarked
package dev.rondo.internal.linear;

import org.jspecify.annotations.NullMarked;
